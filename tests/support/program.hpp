#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "text/format.hpp"

namespace oedo::test {

/// Other people's laboratory files, which may not be there.
inline std::filesystem::path lab_data() {
  const char* given = std::getenv("OEDO_LAB_DATA");
  return std::filesystem::absolute(given != nullptr ? given : OEDO_SOURCE "/../shared/lab-data");
}

/// Runs the real program in a folder of its own.
class Program : public ::testing::Test {
 protected:
  struct Result {
    int status;
    std::string out;
    std::string err;
  };

  Program() {
    std::string name = (std::filesystem::temp_directory_path() / "oedo-test-XXXXXX").string();
    folder = mkdtemp(name.data());
  }
  ~Program() override { std::filesystem::remove_all(folder); }

  /// A shell command, in which `oedo` is the program.
  Result shell(const std::string& command) const {
    const std::string line = "cd '" + folder.string() + "' && PATH='" +
                             std::filesystem::path(OEDO_PROGRAM).parent_path().string() + "':$PATH && (" + command +
                             ") >.out 2>.err";
    const int status = std::system(line.c_str());
    return {WEXITSTATUS(status), read(".out"), read(".err")};
  }

  std::string read(const std::filesystem::path& name) const {
    std::ostringstream text;
    text << std::ifstream(folder / name, std::ios::binary).rdbuf();
    return text.str();
  }

  void write(const std::string& name, const std::string& text) const {
    std::ofstream(folder / name, std::ios::binary) << text;
  }

  std::map<std::string, std::vector<double>> read_csv(const std::string& name) const {
    const std::vector<std::string> lines = split(trim(read(name)), '\n');
    const std::vector<std::string> header = split(lines.front(), ',');
    std::map<std::string, std::vector<double>> columns;
    for (std::size_t row = 1; row < lines.size(); ++row) {
      const std::vector<std::string> cells = split(lines[row], ',');
      for (std::size_t i = 0; i < header.size(); ++i) {
        columns[header[i]].push_back(std::strtod(cells.at(i).empty() ? "nan" : cells[i].c_str(), nullptr));
      }
    }
    return columns;
  }

  /// The content of every file in a folder.
  std::map<std::string, std::string> snapshot(const std::string& name) const {
    std::map<std::string, std::string> files;
    for (const auto& entry : std::filesystem::directory_iterator(folder / name))
      files[entry.path().filename()] = read(entry.path());
    return files;
  }

  std::filesystem::path folder;
  const std::string two_ranks =
      std::string("mpirun --oversubscribe --bind-to none -n 2 ") + (geteuid() == 0 ? "--allow-run-as-root " : "");
};

}  // namespace oedo::test
