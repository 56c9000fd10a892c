#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About case files and their keys.
Messages case_messages() {
  static constexpr std::array<Message, 0>
      messages{};  // Use std::to_array<Message>({{"code", "Text.", "Remedy."}, ...}).
  return messages;
}

}  // namespace oedo
