// conepass._core: the library for Python.
#include "conepass/ir/conic/quadratic_objective.hpp"
#include "conepass/ir/formats/common/file.hpp"
#include "conepass/ir/formats/solution/named_answer.hpp"
#include "conepass/ir/formats/solution/solution_layouts.hpp"
#include "conepass/ir/noise_rows.hpp"
#include "conepass/runtime/arrays.hpp"
#include "conepass/runtime/driver/checked_postsolve.hpp"
#include "conepass/runtime/io/model_file.hpp"
#include "conepass/runtime/presolver.hpp"
#include "conepass/runtime/python/back_ends.hpp"
#include "conepass/runtime/python/conversions.hpp"
#include "conepass/runtime/python/presolvers.hpp"
#include "conepass/runtime/solvers/python_process.hpp"
#include "conepass/runtime/tool.hpp"

namespace conepass::detail {
namespace {

void bindModel(nb::module_ &module) {
  nb::class_<OutlinedProblem>(module, "Model")
      .def(
          "__init__",
          [](OutlinedProblem *model, const std::string &path,
             const std::optional<std::string> &text, const std::string &data, bool relax,
             bool sideX, bool quadratic, const WarningHandler &warn) {
            const ReadOptions options{
                {.warn = warn, .data = data}, sideX ? SdpaSide::X : SdpaSide::Y, relax, quadratic};
            const nb::gil_scoped_release unlock;
            new (model) OutlinedProblem(text ? dsl::compile({path, *text}, options.language)
                                             : readModel(path, options));
          },
          nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg())
      .def("problem", [](const OutlinedProblem &model) { return toDict(model.problem); })
      .def("declared_rows",
           [](const OutlinedProblem &model) { return declaredRows(model.problem, model.outline); })
      .def("answer", [](const OutlinedProblem &model, const nb::dict &given) {
        const Solution solution = toSolution(given);
        requireFits(model.problem, solution);
        return printJsonSolution(model.problem, model.outline, solution,
                                 check(model.problem, solution));
      });
  module.def("write",
             [](const std::string &path, const nb::dict &problem, const WarningHandler &warn) {
               writeProblem(path, toProblem(problem), warn);
             });
  module.def("check", [](const nb::dict &givenProblem, const nb::dict &givenSolution) {
    Problem problem = toProblem(givenProblem);
    requireConvexObjective(problem);
    emptyNoiseRows(problem, {});
    const Solution solution = toSolution(givenSolution);
    requireFits(problem, solution);
    return toDict(checkForeign(problem, solution));
  });
}

} // namespace
} // namespace conepass::detail

NB_MODULE(_core, module) { // NOLINT(performance-unnecessary-value-param)
  using namespace conepass::detail;
  // CVXPY keeps presolvers in its caches until the interpreter ends.
  nb::set_leak_warnings(false);
  const nb::exception<conepass::Error> error(module, "Error", PyExc_ValueError);
  if (const nb::object python = nb::module_::import_("sys").attr("executable"); !python.is_none())
    setChildPython(nb::cast<std::string>(python));
  bindModel(module);
  bindPresolvers(module);
  module.def("main", [](const std::vector<std::string> &arguments) {
    std::vector<const char *> argv(arguments.size());
    std::ranges::transform(arguments, argv.begin(),
                           [](const std::string &argument) { return argument.c_str(); });
    return runTool(static_cast<int>(argv.size()), argv.data(), pythonCatalog());
  });
}
