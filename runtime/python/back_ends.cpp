#include "conepass/runtime/python/back_ends.hpp"

#include "conepass/runtime/python/conversions.hpp"
#include "conepass/runtime/solvers/choice.hpp"
#include "conepass/runtime/solvers/clarabel.hpp"
#include "conepass/runtime/solvers/highs.hpp"
#include "conepass/runtime/solvers/scs.hpp"

#include <csignal>

namespace conepass::detail {
namespace {

/// A module of the package, with a function `takes_option` and a class `Call`.
class CallingModule {
public:
  explicit CallingModule(const char *name) : name(name) {}
  CallingModule(const CallingModule &) = delete;
  CallingModule &operator=(const CallingModule &) = delete;
  ~CallingModule() {
    const nb::gil_scoped_acquire lock;
    instance.reset();
  }

  [[nodiscard]] bool takesOption(const SolverOption &option) const {
    const nb::gil_scoped_acquire lock;
    return nb::cast<bool>(
        nb::module_::import_(name).attr("takes_option")(option.name, option.value));
  }

  /// The caller holds Python's lock.
  nb::dict call(nb::dict job, std::span<const SolverOption> options,
                const std::function<bool()> &shouldStop) {
    if (!instance.is_valid())
      instance = nb::module_::import_(name).attr("Call")();
    nb::dict named;
    for (const auto &[key, value] : options)
      named[key.c_str()] = value;
    job["options"] = named;
    job["should_stop"] = nb::cpp_function([&] { return shouldStop && shouldStop(); });
    return nb::cast<nb::dict>(instance(job));
  }

  ConicOutcome call(const ConicJob &job, const nb::dict &more = {}) {
    nb::dict given = toDict(job.data);
    given.update(more);
    given["keeps_matrices"] = job.keepsMatrices;
    nb::dict start;
    if (job.start != nullptr) {
      start["x"] = toArray(job.start->x);
      start["y"] = toArray(job.start->y);
      start["s"] = toArray(job.start->s);
    }
    given["start"] = start;
    const nb::dict found = call(given, job.options, job.shouldStop);
    if (found.empty())
      return {.unanswered = SolveResult{{Status::Limit}}};
    return {nb::cast<std::string>(found["status"]),
            {toVector<double>(found["x"]), toVector<double>(found["y"]),
             toVector<double>(found.get("s", nb::none()))},
            nb::cast<std::int64_t>(found["iterations"])};
  }

private:
  const char *name;
  nb::object instance;
};

class Highspy : public Highs {
public:
  static bool takesOption(const SolverOption &option) {
    return keepsProblem(option) && CallingModule(name).takesOption(option);
  }

protected:
  HighsOutcome call(const HighsJob &job) override {
    const nb::gil_scoped_acquire lock;
    nb::dict given = toDictOfNumbers(job.problem);
    given["keeps_matrix"] = job.keepsMatrix;
    given["start_values"] = job.start != nullptr ? toArray(job.start->columns.value) : nb::none();
    given["start_basis"] = nb::make_tuple(job.basis.columns, job.basis.rows);
    given["on_progress"] =
        nb::cpp_function([&](double objective, double bound) { job.onProgress(objective, bound); });
    const nb::dict found = module.call(given, job.options, job.shouldStop);
    const auto part = [&](const char *key) { return found.get(key, nb::none()); };
    return {static_cast<HighsOutcome::Code>(nb::cast<int>(found["status"])),
            toVector<double>(part("values")),
            toVector<double>(part("column_duals")),
            toVector<double>(part("row_duals")),
            {toVector<Index>(part("column_basis")), toVector<Index>(part("row_basis"))},
            toVector<double>(part("ray")),
            {nb::cast<std::int64_t>(found["iterations"]), nb::cast<std::int64_t>(found["nodes"])},
            nb::cast<double>(found["bound"])};
  }

private:
  static constexpr const char *name = "conepass._highs";
  CallingModule module{name};
};

class PythonScs final : public Scs {
public:
  static bool takesOption(const SolverOption &option) {
    return CallingModule(name).takesOption(option);
  }

private:
  ConicOutcome call(const ConicJob &job) override {
    // While it factorises, SCS takes over Ctrl-C and then forgets it.
    struct sigaction handler{};
    sigaction(SIGINT, nullptr, &handler);
    const nb::gil_scoped_acquire lock;
    nb::dict more;
    more["reclaim_ctrl_c"] = nb::cpp_function([&] { sigaction(SIGINT, &handler, nullptr); });
    return module.call(job, more);
  }

  static constexpr const char *name = "conepass._scs";
  CallingModule module{name};
};

class PythonClarabel final : public Clarabel {
public:
  /// There is no process to start. On small matrices, CSDP is the more reliable.
  static double cost(const Structure &structure) {
    return (hasMatrixCone(structure.problem) ? 2e7 : 0) + sparseInteriorCost(structure);
  }
  static bool takesOption(const SolverOption &option) {
    return CallingModule(name).takesOption(option);
  }

private:
  ConicOutcome call(const ConicJob &job) override {
    const nb::gil_scoped_acquire lock;
    return module.call(job);
  }

  static constexpr const char *name = "conepass._clarabel";
  CallingModule module{name};
};

} // namespace

Catalog pythonCatalog(bool alwaysHighspy) {
  using WithConic = Builtin::With<PythonClarabel, PythonScs>;
  return alwaysHighspy || targetOf("highs") == Target::Any
             ? WithConic::With<Highspy, InteriorHighs<Highspy>>::catalog()
             : WithConic::catalog();
}

} // namespace conepass::detail
