#include <array>

#include "report/messages/messages.hpp"

namespace oedo {

/// About studies, fits and forecasts.
Messages study_messages() {
  static constexpr std::array<Message, 0>
      messages{};  // Use std::to_array<Message>({{"code", "Text.", "Remedy."}, ...}).
  return messages;
}

}  // namespace oedo
