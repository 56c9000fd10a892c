#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About laboratory tests and settlement plates.
Messages laboratory_messages() {
  static constexpr std::array<Message, 0>
      messages{};  // Use std::to_array<Message>({{"code", "Text.", "Remedy."}, ...}).
  return messages;
}

}  // namespace oedo
