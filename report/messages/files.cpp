#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About tables and other files of readings.
Messages file_messages() {
  static constexpr std::array<Message, 0>
      messages{};  // Use std::to_array<Message>({{"code", "Text.", "Remedy."}, ...}).
  return messages;
}

}  // namespace oedo
