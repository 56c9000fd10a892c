#pragma once

#include <filesystem>
#include <fstream>
#include <mutex>

#include "studies/sweep.hpp"

namespace oedo {

/// The finished rows of a sweep that is under way, in one file for each process, so that it can be resumed.
class SweepJournal {
 public:
  /// `identity` is all that the results depend on.
  SweepJournal(std::filesystem::path folder, std::string_view identity, std::size_t rank);
  /// Fills in what any process has written. Throws InputError if the folder holds another sweep's journal.
  void read(std::vector<studies::SweepRow>& rows) const;
  /// Safe from many threads. Throws OutputError.
  void add(std::size_t index, const studies::SweepRow& row);

  /// Those that hold rows of this sweep, and nothing else.
  [[nodiscard]] std::vector<std::filesystem::path> own_files() const;

 private:
  [[nodiscard]] std::vector<std::filesystem::path> files() const;

  std::filesystem::path folder_;
  std::string stamp_;
  std::size_t rank_;
  std::ofstream file_;
  std::mutex mutex_;
};

}  // namespace oedo
