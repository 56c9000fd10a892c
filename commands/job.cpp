#include "commands/job.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "commands/command.hpp"
#include "commands/hand_over.hpp"
#include "formats/results/results_xlsx.hpp"

namespace oedo::commands {
namespace {

const std::vector<Command>& all_commands() {
  static const std::vector<Command> all = [] {
    std::vector<Command> commands{run_command(),     reduce_command(), select_rate_command(), hypotheses_command(),
                                  sweep_command(),   fit_command(),    forecast_command(),    profile_command(),
                                  example_command(), keys_command(),   verify_command()};
    for (Command& command : commands) {
      if (command.syntax.has_files) command.syntax.options = concatenated(command.syntax.options, hand_over_options());
    }
    return commands;
  }();
  return all;
}

const Command& find_command(const std::string& name) {
  Words names;
  for (const Command& command : all_commands()) {
    if (command.syntax.name == name) return command;
    names.emplace_back(command.syntax.name);
  }
  throw InputError(fmt::format(R"(unknown command "{}". Use {}.)", name, either(names)));
}

void check_syntax(const Syntax& syntax, const Arguments& arguments) {
  const auto misuse = [&](std::string_view what) {
    return InputError(fmt::format("{}. See ⟦oedo {} --help⟧.", what, syntax.name));
  };
  for (const auto& given : arguments.options) {
    const auto option = std::ranges::find(syntax.options, given.first, &Option::name);
    if (option == syntax.options.end()) throw misuse(fmt::format("{} takes no ⟦--{}⟧", syntax.name, given.first));
    if (!option->repeats && arguments.all(*option).size() > 1)
      throw misuse(fmt::format("⟦--{}⟧ is given twice", option->name));
  }
  if (arguments.operands.size() < syntax.fewest_operands)
    throw misuse(fmt::format("{} needs {}", syntax.name, syntax.operands));
  if (arguments.operands.size() > syntax.most_operands) {
    throw misuse(fmt::format(R"("{}" was not expected. A value with a space in it goes in quotes)",
                             arguments.operands[syntax.most_operands].word));
  }
}

}  // namespace

std::vector<Syntax> syntaxes() {
  return transformed(all_commands(), &Command::syntax);
}

const Syntax& syntax_of(const std::string& command) {
  return guarded({}, [&] { return &find_command(command); })->syntax;
}

std::string_view version() {
  return OEDO_VERSION;
}

struct Job::State {
  Wording wording;
  std::string command;
  Task task{};
  HandOver hand_over{};
  std::vector<std::filesystem::path> files_read{};
  std::optional<std::filesystem::path> folder{};
  std::unique_ptr<Result> made{};

  [[nodiscard]] Result& result() const {
    if (!made) throw std::logic_error("the job has not been performed");
    return *made;
  }
  [[nodiscard]] std::optional<report::Page> page() const {
    std::optional<report::Page> page = result().page(wording);
    if (page) page->show_in(hand_over.units);
    return page;
  }
  [[nodiscard]] Json summary() const {
    Json json = result().summary();
    reword_all(json, wording);
    return json;
  }
  /// The files that are written only when an option asks for them.
  [[nodiscard]] std::vector<OutputFile> exports(const std::optional<report::Page>& page) const {
    std::vector<OutputFile> files = hand_over.svg && page ? figure_files(*page) : std::vector<OutputFile>();
    if (hand_over.xlsx)
      files.push_back({workbook_name, results_xlsx(summary(), result().tables(),
                                                   result().worksheets(hand_over.units, wording), wording)});
    return concatenated(std::move(files), result().exports());
  }
};

Job::Job(Call call) : state_(std::make_unique<State>(State{std::move(call.wording), call.command})) {
  guarded(state_->wording, [&] {
    const Command& command = find_command(call.command);
    Arguments arguments{std::move(call.operands), std::move(call.options)};
    check_syntax(command.syntax, arguments);
    state_->hand_over = read_hand_over(arguments);
    state_->task = command.read(arguments);
    state_->files_read = std::move(arguments.files_read);
  });
}

Job::~Job() = default;

std::filesystem::path Job::default_folder() const {
  return state_->task.default_folder;
}

void Job::aim_at(const std::filesystem::path& folder) {
  Words names = concatenated(state_->task.file_names, {"report.html", "summary.json"});
  if (state_->hand_over.xlsx) names.emplace_back(workbook_name);
  guarded(state_->wording, [&] { state_->folder = OutputFolder(folder, names, state_->files_read).path(); });
}

bool Job::survives_a_stop() const {
  return state_->task.survives_a_stop;
}

void Job::perform(const Monitor& monitor, bool details) {
  const auto work = std::exchange(state_->task.perform, nullptr);
  guarded(state_->wording, [&] { state_->made = work({monitor, details, state_->folder}); });
}

void Job::add_details(const Monitor& monitor) {
  guarded(state_->wording, [&] { state_->result().add_details(monitor); });
}

Status Job::status() const {
  return state_->result().status();
}

std::string Job::failure() const {
  return reword(state_->result().failure().in(state_->hand_over.units), state_->wording);
}

std::vector<std::string> Job::warnings() const {
  Words warnings;
  for (const Phrase& warning : word(state_->result().notes(), Severity::warning))
    warnings.push_back(printable(reword(warning.in(state_->hand_over.units), state_->wording)));
  return warnings;
}

std::string Job::case_text() const {
  return state_->result().case_text();
}

std::string Job::summary() const {
  return write_json(state_->summary());
}

std::vector<std::string> Job::table_names() const {
  return transformed(state_->result().tables(), &Table::name);
}

std::vector<Column> Job::table(const std::string& name) const {
  std::vector<Column> columns;
  for (const Table& table : state_->result().tables()) {
    if (table.name != name) continue;
    for (const Table::Column& column : table.columns) {
      std::vector<double> numbers(column.text ? 0 : table.rows);
      Words texts(column.text ? table.rows : 0);
      for (std::size_t row = 0; row < numbers.size(); ++row) numbers[row] = column.number(row);
      for (std::size_t row = 0; row < texts.size(); ++row) texts[row] = reword(column.text(row), state_->wording);
      columns.push_back(column.text ? Column{column.name, std::move(texts)} : Column{column.name, std::move(numbers)});
    }
  }
  return columns;
}

std::string Job::report() const {
  const std::optional<report::Page> page = state_->page();
  return page ? page->html() : "";
}

std::string Job::report_body() const {
  const std::optional<report::Page> page = state_->page();
  return page ? page->body() : "";
}

std::string Job::figures() const {
  const std::optional<report::Page> page = state_->page();
  return write_json(page ? page->plots() : Json::array());
}

std::vector<Column> Job::fields() const {
  return state_->result().fields();
}

std::vector<Line> Job::lines(const std::string& folder) const {
  report::Screen screen(state_->wording, state_->hand_over.units);
  state_->result().tell(folder, screen);
  return transformed(screen.lines, [](const auto& line) {
    return Line{static_cast<Line::Kind>(line.kind), line.text};
  });
}

std::vector<File> Job::other_files() const {
  std::vector<File> files;
  for (OutputFile& file : guarded(state_->wording, [&] { return state_->result().other_files(); }))
    files.push_back({std::move(file.name), std::move(file.content)});
  return files;
}

std::string Job::write(const std::filesystem::path& folder) const {
  return guarded(state_->wording, [&] {
    const Result& result = state_->result();
    const std::optional<report::Page> page = state_->page();
    std::vector<OutputFile> files =
        concatenated(result.other_files(), result.other_pages(state_->hand_over.units, state_->wording));
    const std::vector<Table> tables = result.tables();
    for (const Table& table : tables) {
      files.push_back({table.name + ".csv", "", table.rows == 0 && !result.writes_empty_tables(),
                       [&](const auto& take) { write_csv(table, state_->wording, take); }});
    }
    // Another command may go on to read those. The rest are replaced or outdated with the report.
    for (OutputFile& file : files) file.command = state_->command;
    append(files, state_->exports(page));
    if (page) files.push_back({"report.html", page->html()});
    files.push_back({"summary.json", summary()});
    const Words names = transformed(files, &OutputFile::name);
    const Note kept = OutputFolder(folder, names, state_->files_read).write(std::move(files), state_->command);
    result.tidy_up();
    return word(kept).text;
  });
}

bool leads_processes() {
  return is_lead_process();
}

void abandon_processes() {
  abandon_other_processes();
}

}  // namespace oedo::commands
