#include "report/messages/messages.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "report/quantities.hpp"

namespace oedo {
namespace {

const Message& message_of(const Note& note) {
  for (const Messages messages : {calibration_messages(), case_messages(), file_messages(), forecast_messages(),
                                  laboratory_messages(), property_messages(), run_messages(), study_messages()}) {
    const auto found = std::ranges::find(messages, note.code, &Message::code);
    if (found != messages.end()) return *found;
  }
  throw std::logic_error(fmt::format("the note {} has no message", note.code));
}

/// How a number is shown, and the end of its name in a summary.
std::pair<UnitPair, std::string_view> unit_of(Measure measure, double value) {
  switch (measure) {
    case Measure::number:
    case Measure::count:
      return {unit::none, ""};
    case Measure::fraction:
      return {unit::percent, ""};
    case Measure::length:
      return {unit::of_length(value), "_m"};
    case Measure::settlement:
      return {unit::of_settlement(value), "_m"};
    case Measure::time:
    case Measure::date:
      return {time_unit(std::abs(value)), "_s"};
    case Measure::stress:
      return {unit::kPa, "_kPa"};
    case Measure::force:
      return {unit::kN, "_kN"};
    case Measure::unit_weight:
      return {unit::kN_per_m3, "_kN_per_m3"};
    case Measure::discharge:
      return {unit::m3_per_year, "_m3_per_s"};
    case Measure::stress_rate:
      return {unit::kPa_per_hour, "_kPa_per_s"};
    case Measure::strain_rate:
      return {unit::percent_per_hour, "_per_s"};
    case Measure::speed:
      return {unit::mm_per_minute, "_m_per_s"};
    case Measure::permeability:
      return {unit::m_per_s, "_m_per_s"};
    case Measure::diffusivity:
      return {unit::m2_per_year, "_m2_per_s"};
    case Measure::compressibility:
      return {unit::m2_per_MN, "_per_kPa"};
    case Measure::compliance:
      return {unit::mm_per_kN, "_m_per_kN"};
  }
  return {};
}

Phrase number_text(double value, Measure measure, int digits) {
  if (measure == Measure::count) return say("{:.0f}", value);
  if (measure == Measure::date) return say("day {:.0f}", std::round(value / day) + 0.0);
  return amount(value, unit_of(measure, value).first, digits);
}

Phrases members_of(const Fact& fact, int digits) {
  Phrases members;
  const auto add = [&]<class Value>(const Value& value) {
    if constexpr (std::is_arithmetic_v<Value>) {
      members.push_back(
          number_text(static_cast<double>(value), std::is_integral_v<Value> ? Measure::count : fact.measure, digits));
    } else {
      members.emplace_back(value);
    }
  };
  std::visit(
      [&]<class Value>(const Value& value) {
        if constexpr (std::is_same_v<Value, double> || std::is_same_v<Value, std::string>) {
          add(value);
        } else {
          std::for_each(value.begin(), value.end(), add);
        }
      },
      fact.value);
  return members;
}

Phrase remedy_of(const Note& note);

/// What stands for `field`, which is the text between two braces.
Phrase fill_field(std::string_view field, const Note& note) {
  if (field == "cause" || field == "remedy") {
    Phrases causes = transformed(note.causes, field == "cause" ? word_without_remedy : remedy_of);
    std::erase(causes, Phrase());
    return join(causes, " ");
  }
  const std::string_view name = field.substr(0, field.find_first_of(":?|~"));
  const auto fact = std::ranges::find(note.facts, name, &Fact::name);
  if (fact == note.facts.end()) throw std::logic_error(fmt::format("the note {} has no {}", note.code, name));
  if (name == field) return join(members_of(*fact, 3), ", ", " and ");
  if (field[name.size()] == '~') {
    const auto [least, most] = std::ranges::minmax(std::get<std::vector<double>>(fact->value));
    const Phrase from = number_text(least, fact->measure, 3);
    const Phrase to = number_text(most, fact->measure, 3);
    return from.text == to.text ? from : say("{} to {}", from, to);
  }
  const std::vector<std::string> forms = split(field.substr(name.size() + 1), '|');
  if (field[name.size()] == ':') return join(members_of(*fact, std::stoi(forms.front())), ", ", " and ");
  const auto* number = std::get_if<double>(&fact->value);
  if (field[name.size()] == '|') return forms.at(static_cast<std::size_t>(std::get<double>(fact->value)));
  return forms.at((number != nullptr ? *number == 1 : members_of(*fact, 1).size() == 1) ? 0 : 1);
}

Phrase fill_in(std::string_view form, const Note& note) {
  Phrase words;
  for (std::size_t brace = form.find_first_of("{}"); brace != npos; brace = form.find_first_of("{}")) {
    const bool doubled = form[brace + 1] == form[brace];
    const std::size_t end = doubled ? brace + 1 : form.find('}', brace);
    words += form.substr(0, brace);
    words += doubled ? Phrase(form.substr(brace, 1)) : fill_field(form.substr(brace + 1, end - brace - 1), note);
    form.remove_prefix(end + 1);
  }
  return words + form;
}

Phrase remedy_of(const Note& note) {
  return note ? fill_in(message_of(note).remedy, note) : Phrase();
}

}  // namespace

Phrase word_without_remedy(const Note& note) {
  if (!note) return {};
  return (note.subject.empty() ? "" : note.subject + ": ") + fill_in(message_of(note).text, note);
}

Phrase word(const Note& note) {
  const Phrase remedy = remedy_of(note);
  return word_without_remedy(note) + (remedy.empty() ? "" : " ") + remedy;
}

Phrases word(const Notes& notes, Severity severity) {
  Phrases words;
  for (const Note& note : notes) {
    if (note.severity == severity) words.push_back(word(note));
  }
  return words;
}

Json texts_json(const Notes& notes, Severity severity) {
  return transformed(word(notes, severity), &Phrase::text);
}

void add_notes(const Notes& notes, Json& summary) {
  summary["warnings"] = texts_json(notes, Severity::warning);
  summary["assumptions"] = texts_json(notes, Severity::note);
  summary["notes"] = notes_json(notes);
}

Json notes_json(const Notes& notes) {
  constexpr std::array<std::string_view, 3> severities{"note", "warning", "error"};
  Json all = Json::array();
  for (const Note& note : notes) {
    Json entry{{"code", note.code},
               {"severity", severities.at(static_cast<std::size_t>(note.severity))},
               {"text", word(note).text},
               {"quantities", Json::object()}};
    for (const Fact& fact : note.facts) {
      Json& quantity = entry["quantities"][fmt::format("{}{}", fact.name, unit_of(fact.measure, 0).second)];
      std::visit([&](const auto& value) { quantity = value; }, fact.value);
      if (fact.measure == Measure::count) quantity = quantity.get<long long>();
    }
    if (!note.subject.empty()) entry["subject"] = note.subject;
    if (const Phrase remedy = remedy_of(note); !remedy.empty()) entry["remedy"] = remedy.text;
    if (!note.causes.empty()) entry["causes"] = notes_json(note.causes);
    all.push_back(std::move(entry));
  }
  return all;
}

}  // namespace oedo
