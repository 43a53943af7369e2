#include "conepass/runtime/io/stats_file.hpp"

#include <nlohmann/json.hpp>

namespace conepass::detail {
namespace {

using Json = nlohmann::ordered_json;

Json describe(const Problem &problem) {
  Json orders = Json::array();
  for (const auto *cones : {&problem.columnCones, &problem.rowCones})
    for (const ConeBlock &cone : *cones)
      if (cone.isMatrix())
        orders.push_back(cone.order);
  Json sizes{{"rows", problem.numRows()},
             {"columns", problem.numColumns()},
             {"nonzeros", problem.numNonzeros()},
             {"psd", orders}};
  if (problem.isQuadratic())
    sizes["quadratic"] = problem.quadratic.value.size();
  return sizes;
}

Json describe(const PassStatistics &pass) {
  Json described{{"name", pass.name},
                 {"runs", pass.runs},
                 {"rows", pass.removed.rows},
                 {"columns", pass.removed.columns},
                 {"nonzeros", pass.removed.nonzeros},
                 {"transforms", pass.transforms},
                 {"seconds", pass.seconds},
                 {"capped", pass.capped}};
  for (const Remark &remark : pass.remarks)
    std::visit([&](auto value) { described["remarks"][remark.name] = value; }, remark.value);
  return described;
}

Json describe(const AttemptRecord &attempt) {
  return {{"remedy", attempt.remedy},
          {"solver", attempt.solver},
          {"problem", attempt.isOnOriginal ? "original" : "reduced"},
          {"reformulations", attempt.reformulations},
          {"tolerance", attempt.tolerance},
          {"status", toString(attempt.status)},
          {"symptom", toString(attempt.symptom)},
          {"detail", attempt.detail},
          {"iterations", attempt.effort.iterations},
          {"nodes", attempt.effort.nodes},
          {"seconds", attempt.effort.seconds + attempt.postsolveSeconds}};
}

Json describe(const Choice &choice) {
  Json described{{"solver", choice.solver.empty() ? Json() : Json(choice.solver)},
                 {"form", toString(choice.form)},
                 {"reason", choice.reason},
                 {"estimates", Json::array()}};
  for (const auto &[solver, form, seconds] : choice.estimates)
    described["estimates"].push_back(
        {{"solver", solver}, {"form", toString(form)}, {"seconds", seconds}});
  return described;
}

std::string_view toString(Ending ending) {
  constexpr std::array<std::string_view, 7> names{
      "fixpoint", "small_gain", "work_cap", "verdict", "doubtful_verdict", "stopped", "no_gain"};
  return names.at(static_cast<std::size_t>(ending));
}

} // namespace

std::string printStats(const Problem &original, const Presolved &presolved, const Answer *answer,
                       double readSeconds, const Problem *shown) {
  const auto &[reduction, statistics] = presolved;
  Json stats{
      {"status", "reduced"},
      {"objective", nullptr},
      {"ending", toString(statistics.ending)},
      {"before", describe(original)},
      {"after", describe(shown != nullptr ? *shown : reduction.reduced)},
      {"seconds",
       {{"read", readSeconds}, {"presolve", statistics.seconds}, {"solve", 0}, {"postsolve", 0}}},
      {"passes", Json::array()}};
  for (const PassStatistics &pass : statistics.passes)
    stats["passes"].push_back(describe(pass));

  if (answer != nullptr) {
    stats["status"] = toString(answer->solution.status);
    if (answer->solution.objective && answer->solution.status != Status::Failed)
      stats["objective"] = *answer->solution.objective;
    const std::optional<double> bound = answer->report.bound();
    const std::optional<double> gap = relativeGap(answer->solution.objective, bound);
    stats["bound"] = bound ? Json(*bound) : Json();
    stats["gap"] = gap ? Json(*gap) : Json();
    stats["evidence"] = toString(answer->report.evidence());
    if (!answer->choice.reason.empty())
      stats["choice"] = describe(answer->choice);
    stats["attempts"] = Json::array();
    double postsolveSeconds = 0;
    for (const AttemptRecord &attempt : answer->attempts) {
      stats["attempts"].push_back(describe(attempt));
      postsolveSeconds += attempt.symptom == Symptom::Outrun ? 0 : attempt.postsolveSeconds;
    }
    stats["seconds"]["solve"] = std::max(answer->seconds - postsolveSeconds, 0.0);
    stats["seconds"]["postsolve"] = postsolveSeconds;
    stats["polished"] = answer->polishedBecause.has_value();
    stats["solver"] = answer->solver;
    stats["iterations"] = answer->iterations();
    if (!answer->cause.empty())
      stats["cause"] = answer->cause;
  } else if (reduction.verdict) {
    stats["status"] = toString(reduction.verdict->status);
  }
  return stats.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace conepass::detail
