#include "conepass/runtime/cli/arguments.hpp"

#include <CLI/CLI.hpp>

namespace conepass::detail::cli {
namespace {

const CLI::Validator positive(
    [](const std::string &text) {
      double value = 0;
      return CLI::detail::lexical_cast(text, value) && value > 0
                 ? std::string()
                 : "expected a positive number, not '" + text + "'";
    },
    "");

/// An option that may be repeated, and never swallows the model's name after it.
CLI::Option *addList(CLI::App &app, const std::string &name, std::vector<std::string> &values,
                     const std::string &help) {
  return app.add_option(name, values, help)->allow_extra_args(false);
}

void addModel(CLI::App &app, Arguments &arguments) {
  app.add_option("MODEL", arguments.model,
                 "A .cone, .cir, .mps, .qps, .lp, .dat-s or .cbf file, also .gz or .bz2")
      ->required()
      ->type_name("");
  addList(app, "-D", arguments.definitions, "Set a parameter of a .cone model")
      ->type_name("NAME=VALUE");
  addList(app, "--data", arguments.dataFiles, "Take sets and parameters of a .cone model from JSON")
      ->type_name("FILE");
  app.add_flag("--relax", arguments.relax, "Drop integrality");
  const auto addSense = [&](const char *name, Sense sense) {
    return app.add_flag_callback(
        name, [&arguments, sense] { arguments.sense = sense; }, "Override the file's sense");
  };
  CLI::Option *maximize = addSense("--maximize", Sense::Maximize);
  addSense("--minimize", Sense::Minimize)->excludes(maximize);
  app.add_option("--sdpa-side", arguments.sdpaSide,
                 "The primal of an SDPA file: y, the matrix (default), or x")
      ->check(CLI::IsMember({"y", "x"}).description(""))
      ->type_name("SIDE");
}

void addPipeline(CLI::App &app, Arguments &arguments) {
  app.add_option("-O", arguments.level, "0: no passes; 1: the cheap ones; 2 (default), 3: all")
      ->check(CLI::Range(0, 3).description(""))
      ->type_name("LEVEL")
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  app.add_option_function<std::string>(
         "--passes", [&](const std::string &text) { arguments.passes = text; },
         "Run this instead of a level, as in 'fixpoint(a,b),c<x=1>'")
      ->type_name("PIPELINE");
  addList(app, "--disable", arguments.disabled, "Leave these passes out")
      ->delimiter(',')
      ->type_name("PASSES");
  app.add_option("--target", arguments.target,
                 "Presolve for simplex, interior or first-order; --solver implies it")
      ->type_name("METHOD");
  app.add_flag("--basis", arguments.basis, "Make only reductions that give a basis back");
  app.add_option("--threads", arguments.threads, "Use at most this many")
      ->check(positive)
      ->type_name("N");
  app.add_option("--time-limit", arguments.timeLimit, "Stop cleanly after this long")
      ->check(positive)
      ->type_name("SECONDS");
}

void addSolver(CLI::App &app, Arguments &arguments) {
  app.add_option(
         "--solver", arguments.solver,
         "highs, highs-ipm, clp, piqp, clarabel, scs, csdp or scip; by default the cheapest")
      ->type_name("NAME");
}

void addInstruments(CLI::App &app, Arguments &arguments) {
  app.add_flag("--verify-each", arguments.verifyEach, "Solve and check after every pass");
  app.add_option_function<std::size_t>(
         "--stop-after", [&](std::size_t count) { arguments.stopAfter = count; },
         "Stop with the reduction that makes this many transforms")
      ->check(CLI::Range(0LL, 1LL << 62U).description(""))
      ->type_name("N");
  app.add_option("--report", arguments.report, "Write a page about this presolve")
      ->type_name("FILE.html");
  app.add_option("--stats", arguments.stats, "Write sizes and times as JSON")->type_name("FILE");

  DumpRequest &dumps = arguments.dumps;
  addList(app, "--print-before", dumps.before, "Dump the IR before these passes or reformulations")
      ->delimiter(',')
      ->type_name("PASSES");
  addList(app, "--print-after", dumps.after, "Dump the IR after these passes or reformulations")
      ->delimiter(',')
      ->type_name("PASSES");
  app.add_flag("--print-before-all", dumps.beforeAll, "Dump the IR before every pass");
  app.add_flag("--print-after-all", dumps.afterAll, "Dump the IR after every pass");
  app.add_flag("--print-changed", dumps.changed, "Dump what each pass changed, as a diff");
  addList(app, "--print-filter", dumps.filter, "Dump only what touches these rows and columns")
      ->type_name("NAMES");
  app.add_option("--print-to", dumps.folder, "Dump to numbered files here, not to standard error")
      ->type_name("DIR");
}

CLI::Option *addSolutionOutput(CLI::App &app, Arguments &arguments) {
  return app
      .add_option("--solution", arguments.solution, "Write the answer as .json, .csv or .sol")
      ->type_name("FILE");
}

void addCommands(CLI::App &app, Arguments &arguments) {
  const auto add = [&](const char *name, Command command, const char *help) -> CLI::App & {
    return *app.add_subcommand(name, help)->callback([&arguments, command] {
      arguments.command = command;
    });
  };

  const auto addDualize = [&](CLI::App &command, const char *name, bool value, const char *help) {
    return command.add_flag_callback(
        name, [&arguments, value] { arguments.dualize = value; }, help);
  };

  CLI::App &solve = add("solve", Command::Solve, "Presolve, solve, postsolve and check a model");
  addModel(solve, arguments);
  addSolutionOutput(solve, arguments);
  addSolver(solve, arguments);
  solve.add_flag("--no-polish", arguments.noPolish,
                 "Never solve the original model in place of the reduced one");
  solve
      .add_option("--gap", arguments.gap, "End an integer solve at this relative gap; by default 0")
      ->check(CLI::Range(0.0, infinity).description(""))
      ->type_name("REL");
  addList(solve, "--solver-option", arguments.solverOptions, "Set an option of the solver")
      ->type_name("NAME=VALUE");
  solve.add_option("--start", arguments.start, "Begin from the point in this .json or .sol file")
      ->type_name("FILE");
  solve.add_flag("--verbose", arguments.verbose, "Print the solver's log, and each attempt");
  addList(solve, "--show", arguments.shown, "Print only these names of a .cone model")
      ->delimiter(',')
      ->type_name("NAME,...");
  solve
      .add_option("--tables", arguments.tables, "Write a CSV table for each name of a .cone model")
      ->type_name("FOLDER");
  solve.add_flag("--ranging", arguments.ranging, "Give the range of each cost and side of an LP");
  solve.add_flag("--prices", arguments.prices, "Fix the integers at their optimum, and give duals");
  solve.add_flag("--elastic", arguments.elastic,
                 "If the model is infeasible, violate its rows as little as can be");
  addList(solve, "--elastic-rows", arguments.elasticRows,
          "Likewise, with only these: a name, a family, or a pattern with *")
      ->type_name("NAME");
  CLI::Option *dualize = addDualize(solve, "--dualize", true, "Give the solver the dual");
  addDualize(solve, "--no-dualize", false, "Never do so")->excludes(dualize);
  addPipeline(solve, arguments);
  addInstruments(solve, arguments);

  CLI::App &presolve =
      add("presolve", Command::Presolve, "Write the reduced problem and its undo log");
  addModel(presolve, arguments);
  presolve
      .add_option("-o,--output", arguments.output,
                  "The reduced problem, as .mps, .qps, .lp, .dat-s, .cbf or .cir")
      ->required()
      ->type_name("FILE");
  presolve.add_option("--log", arguments.log, "The undo log, for postsolve")->type_name("FILE");
  presolve.add_flag("--scale", arguments.scale, "Write it scaled; postsolve undoes that");
  addDualize(presolve, "--dualize", true, "Write its dual, presolved; postsolve undoes that");
  addPipeline(presolve, arguments);
  addInstruments(presolve, arguments);

  CLI::App &postsolve =
      add("postsolve", Command::Postsolve, "Turn a reduced problem's solution into the original's");
  postsolve.add_option("LOG", arguments.log, "The undo log that presolve wrote")
      ->required()
      ->type_name("");
  postsolve.add_option("REDUCED_SOLUTION", arguments.givenSolution, "A .json or .sol file")
      ->required()
      ->type_name("");
  addSolutionOutput(postsolve, arguments)->required();

  CLI::App &opt = add("opt", Command::Opt, "Print the IR after the pipeline");
  addModel(opt, arguments);
  opt.add_option("-o,--output", arguments.output, "Write it here, in any format but .cone")
      ->type_name("FILE");
  addPipeline(opt, arguments);
  addInstruments(opt, arguments);

  CLI::App &check = add("check", Command::Check, "Verify a solution against a model");
  addModel(check, arguments);
  check.add_option("SOLUTION", arguments.givenSolution, "A .json or .sol file")
      ->required()
      ->type_name("");
  check.add_flag("--basis", arguments.basis, "Require a basis too");
  check
      .add_option("--tolerance", arguments.tolerance,
                  "The largest relative error (1e-6; with cones 1e-5)")
      ->check(positive)
      ->type_name("NUMBER");

  CLI::App &conflict =
      add("conflict", Command::Conflict, "Find an irreducible infeasible part of a model");
  addModel(conflict, arguments);
  conflict.add_option("-o,--output", arguments.output, "Write it here, in any format but .cone")
      ->type_name("FILE");
  addPipeline(conflict, arguments);

  add("passes", Command::Passes, "List the passes and their options")
      .add_flag("--json", arguments.json, "As an array of objects");

  CLI::App &bisect =
      add("bisect", Command::Bisect, "Find the first transform that spoils the answer");
  CLI::App &reduce = add("reduce", Command::Reduce, "Shrink a model whose answer is spoilt");
  CLI::App &explain = add("explain", Command::Explain,
                          "Say what became of a row or column, or why a model is infeasible");
  for (CLI::App *command : {&bisect, &reduce, &explain}) {
    addModel(*command, arguments);
    addSolver(*command, arguments);
    addPipeline(*command, arguments);
  }
  for (CLI::App *command : {&bisect, &reduce})
    command->add_flag("--no-polish", arguments.noPolish, "Taken for granted");
  reduce.add_option("-o,--output", arguments.output, "Write it here, in any format but .cone")
      ->type_name("FILE");
  explain.add_option("NAME", arguments.subject, "A row or column")->type_name("");
}

} // namespace

std::variant<Arguments, ExitStatus> parseArguments(int argc, const char *const *argv) {
  Arguments arguments;
  CLI::App app("A presolver for conic programs, built like an optimizing compiler.");
  app.set_version_flag("--version", "conepass " CONEPASS_VERSION);
  app.require_subcommand(0, 1);
  addCommands(app, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError &error) {
    return app.exit(error) == 0 ? Answered : BadInput;
  }
  if (app.get_subcommands().empty()) {
    std::cerr << app.help();
    return BadInput;
  }
  return arguments;
}

} // namespace conepass::detail::cli
