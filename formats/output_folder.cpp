#include "formats/output_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "formats/ledger.hpp"
#include "text/errors.hpp"

namespace oedo {
namespace {

namespace fs = std::filesystem;

fs::path temporary_path(const fs::path& folder, const std::string& name) {
  return folder / ("." + name + ".partial");
}

class Descriptor {
 public:
  Descriptor(const fs::path& path, int flags) : number_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (number_ >= 0) ::close(number_);
  }
  [[nodiscard]] int number() const { return number_; }

 private:
  int number_;
};

/// Holds back the signals that can be held, so that Ctrl-C does not fall between two renames, and so that a limit on
/// file size is an error and not a sudden end.
class SignalPause {
 public:
  SignalPause() {
    sigset_t held;
    sigemptyset(&held);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT}) sigaddset(&held, signal);
    pthread_sigmask(SIG_BLOCK, &held, &before_);
    std::signal(SIGXFSZ, SIG_IGN);
  }
  SignalPause(const SignalPause&) = delete;
  SignalPause& operator=(const SignalPause&) = delete;
  ~SignalPause() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

 private:
  sigset_t before_{};
};

/// Returns errno, or zero once the bytes are on the disk.
int write_whole(const fs::path& path, const OutputFile& output, Checksum& sum) {
  ::unlink(path.c_str());  // What a killed run left.
  const Descriptor file(path, O_WRONLY | O_CREAT | O_EXCL);
  if (file.number() < 0) return errno;
  int fault = 0;
  const auto take = [&](std::string_view bytes) {
    sum.add(bytes);
    while (fault == 0 && !bytes.empty()) {
      const ssize_t count = ::write(file.number(), bytes.data(), bytes.size());
      if (count < 0 && errno != EINTR) fault = errno;
      if (count > 0) bytes.remove_prefix(static_cast<std::size_t>(count));
    }
  };
  take(output.content);
  if (output.pieces) output.pieces(take);
  if (fault != 0) return fault;
  return ::fdatasync(file.number()) == 0 || errno == EINVAL ? 0 : errno;
}

/// Such as fitted.kept-1.toml, which still opens as a case.
std::string unused_name(const fs::path& folder, const fs::path& name) {
  std::error_code ignored;
  for (int number = 1;; ++number) {
    std::string other = fmt::format("{}.kept-{}{}", name.stem().string(), number, name.extension().string());
    if (!fs::exists(fs::symlink_status(folder / other, ignored))) return other;
  }
}

}  // namespace

OutputFolder::OutputFolder(fs::path folder, const std::vector<std::string>& names, const std::vector<fs::path>& inputs)
    : folder_(std::move(folder)), inputs_(inputs) {
  const auto refusal = [](const fs::path& path, std::string_view reason) {
    return InputError(fmt::format("{}: {}. Choose another folder with ⟦-o⟧.", path.string(), reason));
  };
  if (folder_.empty()) throw refusal("⟦-o⟧", "the name is empty");
  std::error_code ignored;
  fs::path existing = fs::absolute(folder_, ignored);
  while (!fs::exists(existing, ignored) && existing.has_relative_path()) existing = existing.parent_path();
  if (!fs::is_directory(existing, ignored)) throw refusal(existing, "is not a folder");
  if (::access(existing.c_str(), W_OK | X_OK) != 0) {
    throw refusal(existing, fmt::format("cannot be written to: {}", std::strerror(errno)));
  }
  for (const std::string& name : names) {
    for (const fs::path& path : {folder_ / name, temporary_path(folder_, name)}) {
      if (fs::is_directory(path, ignored)) throw refusal(path, "is a folder, where a result must go");
      for (const fs::path& input : inputs) {
        if (fs::equivalent(path, input, ignored)) throw refusal(path, "is an input, and would be overwritten");
      }
    }
  }
}

Note OutputFolder::write(std::vector<OutputFile> files, std::string_view command) const {
  std::error_code error;
  std::erase_if(files,
                [&](const OutputFile& file) { return file.only_replaces && !fs::exists(folder_ / file.name, error); });
  fs::create_directories(folder_, error);
  if (error) throw OutputError(fmt::format("{}: cannot be made: {}.", folder_.string(), error.message()));

  // Two runs into one folder take turns. Where the file system has no locks, they are on their own.
  const Descriptor lock(folder_, O_RDONLY | O_DIRECTORY);
  ::flock(lock.number(), LOCK_EX);
  const SignalPause pause;

  const auto failure = [&](const OutputFile& failed, int number, std::string_view consequence) {
    for (const OutputFile& file : files) ::unlink(temporary_path(folder_, file.name).c_str());
    return OutputError(fmt::format("{}: cannot be written: {}. {}", (folder_ / failed.name).string(),
                                   std::strerror(number), consequence));
  };
  const auto write_temporary = [&](const OutputFile& file) {
    Checksum sum;
    if (const int number = write_whole(temporary_path(folder_, file.name), file, sum))
      throw failure(file, number, "Earlier results there are untouched.");
    return sum;
  };
  Ledger ledger(folder_);
  auto earlier = ledger.entries;
  std::vector<std::string> in_the_way;
  for (const OutputFile& file : files) {
    const Checksum sum = write_temporary(file);
    const std::optional<Checksum> found = checksum_of(folder_ / file.name);
    const auto entry = earlier.extract(file.name);
    const bool is_own = found == sum || (entry && entry.mapped().has(found));
    if (!is_own && fs::exists(fs::symlink_status(folder_ / file.name, error))) in_the_way.push_back(file.name);
    ledger.entries[file.name] = {is_own && found != sum ? std::vector{found.value(), sum} : std::vector{sum},
                                 file.command};
  }
  std::erase_if(earlier, [&](const auto& other) {
    const auto is_it = [&](const fs::path& input) { return fs::equivalent(folder_ / other.first, input, error); };
    return (!other.second.command.empty() && other.second.command != command) || std::ranges::any_of(inputs_, is_it);
  });
  for (const auto& outdated : earlier) ledger.entries.erase(outdated.first);
  files.insert(files.begin(), {Ledger::file_name, ledger.text()});
  write_temporary(files.front());

  std::vector<std::string> kept;
  for (const OutputFile& file : files) {
    error.clear();
    if (std::ranges::count(in_the_way, file.name) > 0)
      fs::rename(folder_ / file.name, folder_ / kept.emplace_back(unused_name(folder_, file.name)), error);
    if (!error) fs::rename(temporary_path(folder_, file.name), folder_ / file.name, error);
    if (error) throw failure(file, error.value(), "The folder may hold files of two runs.");
  }
  for (const auto& [name, entry] : earlier) {
    if (entry.has(checksum_of(folder_ / name))) fs::remove(folder_ / name, error);
  }
  // The replaced files are gone, so a copy of one that comes back is the user's.
  for (auto& entry : ledger.entries) entry.second.checksums = {entry.second.checksums.back()};
  if (const OutputFile record{Ledger::file_name, ledger.text()}; record.content != files.front().content) {
    write_temporary(record);
    fs::rename(temporary_path(folder_, record.name), folder_ / record.name, error);
  }
  return kept.empty() ? Note() : Note::warning("files-kept", {{"names", in_the_way}, {"kept", kept}});
}

fs::path default_output_folder(const fs::path& input) {
  // An input with no extension has taken the plain name itself.
  return input.has_extension() ? input.stem() : fs::path(input.filename().string() + "-results");
}

}  // namespace oedo
