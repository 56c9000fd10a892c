// The front door, as the page sees it: a request in JSON, and a reply in JSON. page/protocol.ts gives their shapes. The
// user's files are in the current folder, in memory, so that a call is just what the command line would make.
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "commands/editor.hpp"

/// In library.js.
extern "C" void oedo_progress(double fraction, const char* what);

namespace oedo::web {
namespace {

namespace fs = std::filesystem;
using commands::Job;
using Json = nlohmann::ordered_json;
using Clock = std::chrono::steady_clock;

/// The last job is kept, since its files are made only if they are wanted.
struct Session {
  std::unique_ptr<Job> job{};
  std::string command_line{};
  std::set<std::string> options_named{};  ///< By its messages.
} session;

/// Double quotes serve in every shell, unless the word has what one of them would expand.
std::string for_shell(const std::string& word) {
  const auto is_plain = [](unsigned char c) { return std::isalnum(c) != 0 || std::strchr("-_.=/:", c) != nullptr; };
  if (!word.empty() && std::all_of(word.begin(), word.end(), is_plain)) return word;
  if (word.find_first_of("\"$`\\!") == std::string::npos) return '"' + word + '"';
  std::string quoted = "'";
  for (const char c : word) quoted += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return quoted + "'";
}

Json summary_of(commands::Call call) {
  Job job(std::move(call));
  job.perform({}, false);
  return Json::parse(job.summary());
}

Json catalogue() {
  Json all{{"version", commands::version()}, {"column_roles", commands::column_roles()}};
  for (const commands::Syntax& syntax : commands::syntaxes()) {
    Json& options = all["options"][std::string(syntax.name)] = Json::array();
    for (const commands::Option& option : syntax.options) {
      options.push_back({{"name", option.name}, {"value_name", option.value_name}, {"help", option.help}});
    }
  }
  const Json purposes = summary_of({"example"});
  for (const auto& entry : purposes.items()) {
    all["examples"].push_back({{"name", entry.key()},
                               {"purpose", entry.value()},
                               {"text", summary_of({"example", {{entry.key()}}})["text"]}});
  }
  return all;
}

commands::Call read_call(const Json& request) {
  commands::Call call{.command = request.at("command"), .wording = [](std::string_view words) {
                        if (words.starts_with("--"))
                          session.options_named.emplace(words.substr(2, words.find(' ') - 2));
                        return std::string(words);
                      }};
  session.command_line = "oedo " + call.command;
  for (const std::string word : request.at("operands")) {
    call.operands.push_back({word});
    session.command_line += " " + for_shell(word.starts_with('-') ? "./" + word : word);
  }
  for (const Json& option : request.at("options")) {
    const auto& [name, value] = call.options.emplace_back(option.at(0), commands::Input{option.at(1)});
    const std::string separator = value.word.starts_with('-') ? "=" : " ";
    session.command_line += " --" + name + (value.word.empty() ? "" : separator + for_shell(value.word));
  }
  session.command_line += " -o results";
  return call;
}

Json perform(const Json& request) {
  session.job.reset();
  auto due = Clock::now() + std::chrono::milliseconds(150);
  const commands::Monitor monitor{.progress_is_due = [&] { return Clock::now() >= due; },
                                  .progress =
                                      [&](double fraction, const std::string& what) {
                                        oedo_progress(fraction, what.c_str());
                                        due = Clock::now() + std::chrono::milliseconds(150);
                                      }};
  auto job = std::make_unique<Job>(read_call(request));
  job->perform(monitor, true);
  Json reply{{"body", job->report_body()},
             {"summary", Json::parse(job->summary())},
             {"failure", job->failure()},
             {"command_line", session.command_line}};
  reply["options_named"] = session.options_named;
  session.job = std::move(job);
  return reply;
}

std::string bytes_of(const fs::path& path) {
  std::string bytes(fs::file_size(path), '\0');
  std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  return bytes;
}

/// Fills a folder with the last job's results, and an archive of them with their inputs and their command.
Json write(const Json& request) {
  if (!session.job) throw std::logic_error("there is no result to write");
  const fs::path folder = request.at("folder").get<std::string>();
  fs::remove_all(folder);
  std::ignore = session.job->write(folder);  // Nothing can be in the way.
  std::vector<commands::File> files{{"command.txt", session.command_line + "\n"}};
  for (const std::string name : request.at("inputs")) files.push_back({name, bytes_of(name)});
  Json names = Json::array();
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder)) {
    if (!entry.is_regular_file() || entry.path().filename().string().starts_with('.')) continue;
    const std::string name = entry.path().lexically_relative(folder).string();
    names.push_back(name);
    files.push_back({"results/" + name, bytes_of(entry.path())});
  }
  names.push_back("all.zip");
  std::ofstream(folder / "all.zip", std::ios::binary) << commands::archive_of(files);
  return names;
}

Json edit(const Json& request) {
  const commands::File file{request.at("name"), request.at("text")};
  const Json& change = request.at("change");
  if (change.contains("repeat")) return commands::repeat_in_case(file, change.at("repeat"));
  if (change.contains("source")) return commands::inherit_in_case(file, change.at("table"), change.at("source"));
  const Json& value = change.at("value");
  const std::string word = value;
  return commands::set_in_case(file,
                               fmt::format("{}={}", change.at("key").get<std::string>(),
                                           change.value("is_text", false) && !word.empty() ? value.dump() : word));
}

Json answer(const Json& request) {
  const std::string ask = request.at("ask");
  if (ask == "catalogue") return catalogue();
  if (ask == "perform") return perform(request);
  if (ask == "write") return write(request);
  if (ask == "edit") return edit(request);
  if (ask == "form") return Json::parse(commands::form_of_case({request.at("name"), request.at("text")}));
  if (ask == "decode") return commands::text_of_case(request.at("name").get<std::string>());
  if (ask == "opening") return commands::opening_lines(request.at("name").get<std::string>());
  throw std::logic_error("unknown request " + ask);
}

/// A message about a line of a file opens with "NAME:LINE:".
Json refusal(const std::string& message, const Json& request) {
  const Json operands = request.value("operands", Json::array());
  const std::string place = (operands.empty() ? request.value("name", "") : operands.front().get<std::string>()) + ":";
  const long line = message.starts_with(place) ? std::strtol(message.c_str() + place.size(), nullptr, 10) : 0;
  return {{"refusal", {{"message", message}, {"line", line}, {"options_named", session.options_named}}}};
}

Json reply_to(const Json& request) try {
  session.options_named.clear();
  return {{"value", answer(request)}};
} catch (const commands::Error& error) {
  return refusal(error.what(), request);
} catch (const std::bad_alloc&) {
  return refusal("this needs more memory than a browser gives a page. Use the installed program.", request);
} catch (const std::exception& error) {
  return refusal(fmt::format("a fault in oedo itself: {}. Please report it.", error.what()), request);
}

}  // namespace
}  // namespace oedo::web

/// The reply lasts until the next call.
extern "C" const char* oedo_ask(const char* request) {
  using oedo::web::Json;
  static std::string reply;
  reply = oedo::web::reply_to(Json::parse(request)).dump(-1, ' ', false, Json::error_handler_t::replace);
  return reply.c_str();
}
