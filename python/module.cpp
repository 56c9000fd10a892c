// oedo._core: the front door, as Python sees it. The package in oedo/ makes the calls and dresses the results.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <thread>

#include "commands/job.hpp"
#include "python/wording.hpp"

namespace oedo::python {
namespace {

namespace py = pybind11;
using commands::Error;
using commands::Input;
using commands::Job;
using Clock = std::chrono::steady_clock;

/// The lock is taken back outside any destructor, because that ends a daemon thread when Python is shutting down.
template <class Work>
void without_gil(Work work) {
  PyThreadState* const state = PyEval_SaveThread();
  std::exception_ptr fault;
  try {
    work();
  } catch (...) {
    fault = std::current_exception();
  }
  PyEval_RestoreThread(state);
  if (fault) std::rethrow_exception(fault);
}

/// A path in a message need not be UTF-8.
py::str text_of(std::string_view bytes) {
  PyObject* text = PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace");
  if (text == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(text);
}

py::list texts_of(const std::vector<std::string>& texts) {
  py::list list;
  for (const std::string& text : texts) list.append(text_of(text));
  return list;
}

py::dict dict_of(const std::vector<commands::Column>& columns) {
  py::dict dict;
  for (const auto& [name, values] : columns) {
    if (const auto* numbers = std::get_if<std::vector<double>>(&values)) {
      dict[text_of(name)] = py::array_t<double>(static_cast<py::ssize_t>(numbers->size()), numbers->data());
    } else {
      dict[text_of(name)] = texts_of(std::get<std::vector<std::string>>(values));
    }
  }
  return dict;
}

/// Lets Python handle its signals and show progress while work runs without the GIL. Only the thread that called ever
/// enters Python; the others leave their progress here for it.
class Watch {
 public:
  Watch(bool hears_signals, py::handle progress) : hears_signals_(hears_signals), progress_(progress) {}

  /// An exception in Python, such as KeyboardInterrupt, stops the work and is raised again here.
  template <class Work>
  void over(Work work) {
    const commands::Monitor monitor{.stop_asked = [this] { return poll(); },
                                    .progress_is_due = [this] { return !progress_.is_none() && !has_news_; },
                                    .progress =
                                        [this](double fraction, const std::string& what) {
                                          const std::lock_guard lock(mutex_);
                                          news_ = {fraction, what};
                                          has_news_ = true;
                                        }};
    try {
      without_gil([&] { work(monitor); });
    } catch (const Error&) {
      if (!raised_) throw;
    }
    if (raised_) std::rethrow_exception(raised_);
  }

 private:
  bool poll() {
    if (stopped_ || std::this_thread::get_id() != caller_ || (!hears_signals_ && progress_.is_none())) return stopped_;
    if (Clock::now() < next_) return false;
    const py::gil_scoped_acquire gil;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      if (has_news_) {
        std::unique_lock lock(mutex_);
        const auto [fraction, what] = news_;
        lock.unlock();
        has_news_ = false;
        progress_(fraction, what);
      }
    } catch (const py::error_already_set&) {
      raised_ = std::current_exception();
      stopped_ = true;
    }
    next_ = Clock::now() + interval;
    return stopped_;
  }

  static constexpr std::chrono::milliseconds interval{50};
  bool hears_signals_;
  py::handle progress_;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point next_ = Clock::now() + interval;
  std::atomic<bool> stopped_ = false;
  std::atomic<bool> has_news_ = false;
  std::mutex mutex_;
  std::pair<double, std::string> news_;
  std::exception_ptr raised_;
};

std::unique_ptr<Job> perform(std::string command, std::vector<Input> operands,
                             std::vector<std::pair<std::string, Input>> options,
                             const std::optional<std::string>& folder, bool details, bool hears_signals,
                             const py::object& progress) {
  std::unique_ptr<Job> job;
  Watch(hears_signals, progress).over([&](const commands::Monitor& monitor) {
    job = std::make_unique<Job>(
        commands::Call{std::move(command), std::move(operands), std::move(options), python_words});
    if (folder) job->aim_at(*folder);
    job->perform(monitor, details);
  });
  return job;
}

/// A method whose work is done without the GIL, and whose value is then converted.
template <class Value, class... Arguments, class Convert>
auto released(Value (Job::*method)(Arguments...) const, Convert convert) {
  return [method, convert](const Job& job, Arguments... arguments) {
    Value value;
    without_gil([&] { value = (job.*method)(arguments...); });
    return convert(value);
  };
}

void raise_in_python(
    std::exception_ptr fault) {  // NOLINT(performance-unnecessary-value-param): pybind11 fixes the type.
  try {
    if (fault) std::rethrow_exception(fault);
  } catch (const Error& error) {
    const char* name = error.kind == Error::Kind::cannot_write ? "OutputError" : "InputError";
    PyErr_SetObject(py::module_::import("oedo._errors").attr(name).ptr(), text_of(error.what()).ptr());
  }
}

void define_job(py::module_& module) {
  py::class_<Job>(module, "Job")
      .def("add_details",
           [](Job& job, bool hears_signals) {
             Watch(hears_signals, Py_None).over([&](const commands::Monitor& monitor) { job.add_details(monitor); });
           })
      .def("is_complete", [](const Job& job) { return job.status() == commands::Status::complete; })
      .def("failure", [](const Job& job) { return text_of(job.failure()); })
      .def("warnings", [](const Job& job) { return texts_of(job.warnings()); })
      .def("case_text", [](const Job& job) { return text_of(job.case_text()); })
      .def("table_names", &Job::table_names)
      .def("summary", [](const Job& job) { return text_of(job.summary()); })
      .def("table", released(&Job::table, dict_of))
      .def("fields", released(&Job::fields, dict_of))
      .def("report", released(&Job::report, text_of))
      .def("figures", released(&Job::figures, text_of))
      .def("lines",
           [](const Job& job) {
             py::list lines;
             for (const commands::Line& line : job.lines()) lines.append(text_of(line.shown()));
             return lines;
           })
      .def("other_files",
           [](const Job& job) {
             py::dict files;
             for (const commands::File& file : job.other_files()) files[text_of(file.name)] = py::bytes(file.content);
             return files;
           })
      .def("write", [](const Job& job, const std::string& folder) {
        std::string kept;
        without_gil([&] { kept = job.write(folder); });
        return text_of(kept);
      });
}

}  // namespace
}  // namespace oedo::python

PYBIND11_MODULE(_core, module) {
  using namespace oedo::python;
  py::register_local_exception_translator(raise_in_python);
  py::enum_<Input::Form>(module, "Form")
      .value("file", Input::Form::file)
      .value("keys", Input::Form::keys)
      .value("columns", Input::Form::columns);
  py::class_<Input>(module, "Input")
      .def(py::init<std::string>())
      .def(py::init<std::string, std::optional<std::string>, Input::Form, std::string>());
  define_job(module);
  module.def("perform", perform);
  module.def("version", oedo::commands::version);
  module.def("options", [] {
    std::map<std::string_view, std::vector<std::string_view>> names;
    for (const oedo::commands::Syntax& syntax : oedo::commands::syntaxes()) {
      std::vector<std::string_view>& own = names[syntax.name];
      for (const oedo::commands::Option& option : syntax.options) own.push_back(option.name);
    }
    return names;
  });
}
