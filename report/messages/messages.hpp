#pragma once

#include <span>

#include "formats/results/json.hpp"
#include "models/note.hpp"
#include "report/phrase.hpp"

// The one place where notes are put in words.
namespace oedo {

/// In its text and its remedy:
///
///     {name}              a fact: a number with its unit, to three digits; a list, as "1, 2 and 5"; or text
///     {name:5}            a number to five digits
///     {name~}             the least and the greatest of a list of numbers, as "2 m to 5 m"
///     {name?step|steps}   the first if the count is 1, or the list has one member, and else the second
///     {name|top|base}     the one that a flag or an enum chooses
///     {cause}             what Note::because() gave, without its remedy
///     {remedy}            the remedy of that
///     {{ and }}           a brace
///
/// An option stands in the brackets of text/wording.hpp.
struct Message {
  std::string_view code;
  std::string_view text;
  std::string_view remedy{};
};
using Messages = std::span<const Message>;

// Each is in the file of its name.
Messages calibration_messages();
Messages case_messages();
Messages file_messages();
Messages forecast_messages();
Messages laboratory_messages();
Messages property_messages();
Messages run_messages();
Messages study_messages();

/// "subject: text remedy". An empty note has no words.
Phrase word(const Note& note);
/// For a reader who cannot run the command again.
Phrase word_without_remedy(const Note& note);
/// Those of one severity.
Phrases word(const Notes& notes, Severity severity);

/// The same in SI, as the `warnings` or `assumptions` of a summary.
Json texts_json(const Notes& notes, Severity severity);
/// The `notes` of a summary. The name of each quantity ends in its unit.
Json notes_json(const Notes& notes);
/// Gives a summary all three.
void add_notes(const Notes& notes, Json& summary);

}  // namespace oedo
