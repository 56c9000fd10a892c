#include "formats/sweep/journal.hpp"

#include <fmt/format.h>

#include <boost/crc.hpp>

#include "text/errors.hpp"
#include "text/escape.hpp"
#include "text/format.hpp"

// A line is: stamp, index, status, reason, the values, any trials and "end", separated by tabs. One that a kill cut
// short is ignored. A trial is "trial", its value, its result and whether it was refused.
namespace oedo {
namespace {

using studies::sweep_statuses;
using studies::SweepRow;

constexpr std::string_view prefix = "sweep-journal-";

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
      if (!fields[3].empty()) row.reasons = {Note::warning("resumed-reason", {{"text", fields[3]}})};
      const auto number = [&](std::size_t i) { return std::strtod(fields[i].c_str(), nullptr); };
      std::size_t i = 4;
      for (; i + 1 < fields.size() && fields[i] != "trial"; ++i) row.values.push_back(number(i));
      for (; i + 4 < fields.size(); i += 4) row.trials.push_back({number(i + 1), number(i + 2), number(i + 3) != 0});
      rows[index] = std::move(row);
    }
  }
}

void SweepJournal::add(std::size_t index, const SweepRow& row, std::string_view reason) {
  std::string line = fmt::format("{}\t{}\t{}\t{}\t", stamp_, index, name_of(row.status), printable(reason));
  for (const double value : row.values) fmt::format_to(std::back_inserter(line), "{}\t", value);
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
