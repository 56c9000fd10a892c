#include "formats/sweep/journal.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>
#include <boost/mp11/algorithm.hpp>
#include <nlohmann/json.hpp>

#include "formats/results/json.hpp"
#include "text/errors.hpp"
#include "text/format.hpp"

// A line is: stamp, index, status, reasons, the values, any trials and "end", separated by tabs. One that a kill cut
// short is ignored. A trial is "trial", its value, its result and whether it was refused.
namespace oedo {
namespace {

using studies::sweep_statuses;
using studies::SweepRow;

constexpr std::string_view prefix = "sweep-journal-";

/// A note is [code, severity, subject, facts, causes], and a fact is [name, measure, index of its type, value].
Json packed(const Notes& notes) {
  Json all = Json::array();
  for (const Note& note : notes) {
    Json facts = Json::array();
    for (const Fact& fact : note.facts)
      facts.push_back({fact.name, fact.measure, fact.value.index(),
                       std::visit([](const auto& value) { return Json(value); }, fact.value)});
    all.push_back({note.code, note.severity, note.subject, facts, packed(note.causes)});
  }
  return all;
}

Notes unpacked(const Json& all) {
  Notes notes;
  for (const Json& entry : all) {
    Note& note = notes.emplace_back(Note::info(entry.at(0).get<std::string>()).about(entry.at(2).get<std::string>()));
    note.severity = entry.at(1);
    note.causes = unpacked(entry.at(4));
    for (const Json& fact : entry.at(3)) {
      Fact::Value& value = note.facts.emplace_back(fact.at(0).get<std::string>(), NAN, fact.at(1).get<Measure>()).value;
      if (fact.at(3).is_null()) continue;
      boost::mp11::mp_with_index<std::variant_size_v<Fact::Value>>(
          fact.at(2).get<std::size_t>() % std::variant_size_v<Fact::Value>,
          [&](auto index) { fact.at(3).get_to(value.emplace<index>()); });
    }
  }
  return notes;
}

/// Earlier releases wrote a sentence.
Notes read_reasons(const std::string& field) try {
  return field.empty() ? Notes() : unpacked(Json::parse(field));
} catch (const Json::exception&) {
  return {Note::warning("resumed-reason", {{"text", field}})};
}

}  // namespace

SweepJournal::SweepJournal(std::filesystem::path folder, std::string_view identity, std::size_t rank)
    : folder_(std::move(folder)), rank_(rank) {
  boost::crc_32_type sum;
  sum.process_bytes(identity.data(), identity.size());
  stamp_ = fmt::format("{:08x}", sum.checksum());
}

std::vector<std::filesystem::path> SweepJournal::files() const {
  std::vector<std::filesystem::path> found;
  std::error_code absent;
  for (const auto& entry : std::filesystem::directory_iterator(folder_, absent)) {
    if (entry.path().filename().string().starts_with(prefix)) found.push_back(entry.path());
  }
  return found;
}

std::vector<std::filesystem::path> SweepJournal::own_files() const {
  std::vector<std::filesystem::path> own = files();
  std::erase_if(own, [&](const std::filesystem::path& path) {
    std::ifstream file(path);
    bool has_row = false;
    for (std::string line; std::getline(file, line); has_row = has_row || line.starts_with(stamp_)) {
      if (!line.starts_with(stamp_) && !stamp_.starts_with(line)) return true;
    }
    return !has_row;
  });
  return own;
}

void SweepJournal::read(std::vector<SweepRow>& rows) const {
  for (const std::filesystem::path& path : files()) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      const std::vector<std::string> fields = split(line, '\t');
      if (fields.size() < 5 || fields.back() != "end") continue;
      const std::size_t index = std::strtoul(fields[1].c_str(), nullptr, 10);
      if (fields[0] != stamp_ || index >= rows.size()) {
        throw InputError(fmt::format(
            "{} is of another, unfinished sweep. Finish that, choose another folder with ⟦-o⟧, or delete the file.",
            path.string()));
      }
      const auto* status = std::find(sweep_statuses.begin(), sweep_statuses.end(), fields[2]);
      if (status == sweep_statuses.end()) continue;
      SweepRow row{static_cast<SweepRow::Status>(status - sweep_statuses.begin())};
      row.reasons = read_reasons(fields[3]);
      const auto number = [&](std::size_t i) { return std::strtod(fields[i].c_str(), nullptr); };
      std::size_t i = 4;
      std::vector<double>* list = &row.values;
      for (; i + 1 < fields.size() && fields[i] != "trial"; ++i) {
        if (fields[i] == "degrees") {
          list = &row.degrees;
        } else {
          list->push_back(number(i));
        }
      }
      for (; i + 4 < fields.size(); i += 4) row.trials.push_back({number(i + 1), number(i + 2), number(i + 3) != 0});
      rows[index] = std::move(row);
    }
  }
}

void SweepJournal::add(std::size_t index, const SweepRow& row) {
  std::string line = fmt::format("{}\t{}\t{}\t{}\t", stamp_, index, name_of(row.status),
                                 packed(row.reasons).dump(-1, ' ', false, Json::error_handler_t::replace));
  for (const double value : row.values) fmt::format_to(std::back_inserter(line), "{}\t", value);
  if (!row.degrees.empty()) fmt::format_to(std::back_inserter(line), "degrees\t{}\t", fmt::join(row.degrees, "\t"));
  for (const studies::Trial& trial : row.trials)
    fmt::format_to(std::back_inserter(line), "trial\t{}\t{}\t{:d}\t", trial.value, trial.result, trial.refused);
  const std::lock_guard lock(mutex_);
  if (!file_.is_open()) {
    std::error_code seen_below;
    std::filesystem::create_directories(folder_, seen_below);
    file_.open(folder_ / fmt::format("{}{}.tsv", prefix, rank_), std::ios::app);
    file_ << '\n';
  }
  file_ << line << "end\n" << std::flush;
  if (!file_) throw OutputError(folder_.string() + " cannot be written. Make room, and repeat the command to resume.");
}

}  // namespace oedo
