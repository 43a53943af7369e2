// The command line, parsed.
#pragma once

#include "conepass/runtime/backend/cluster.hpp"
#include "conepass/runtime/builtin/levels.hpp"
#include "conepass/runtime/pipeline/pipeline.hpp"

#include <variant>

namespace conepass::detail::cli {

enum class Command : std::uint8_t {
  Solve,
  Presolve,
  Postsolve,
  Opt,
  Check,
  Conflict,
  Passes,
  Bisect,
  Reduce,
  Explain
};

enum ExitStatus : std::uint8_t { Answered = 0, NoAnswer = 1, BadInput = 2 };

struct DumpRequest {
  std::vector<std::string> before;
  std::vector<std::string> after;
  bool beforeAll = false;
  bool afterAll = false;
  bool changed = false;
  std::vector<std::string> filter;
  /// Empty for standard error.
  std::string folder;
};

/// A path that was not given is empty.
struct Arguments {
  Command command = Command::Solve;

  std::string model;
  std::string givenSolution;
  std::string start;
  std::string log;
  std::string output;
  std::string solution;
  /// A folder.
  std::string tables;
  std::string stats;
  std::string report;

  std::vector<std::string> definitions;
  std::vector<std::string> dataFiles;
  bool relax = false;
  std::optional<Sense> sense;
  std::string sdpaSide = "y";

  int level = defaultLevel;
  std::optional<std::string> passes;
  std::vector<std::string> disabled;
  bool basis = false;
  DumpRequest dumps;
  bool verifyEach = false;
  std::optional<std::size_t> stopAfter;
  int threads = 0;
  const Cluster *cluster = &thisProcess;
  double timeLimit = infinity;

  std::string solver;
  std::string target;
  double gap = 0;
  std::vector<std::string> solverOptions;
  bool noPolish = false;
  bool verbose = false;
  bool ranging = false;
  bool prices = false;
  bool elastic = false;
  /// The only names to print. Empty for all.
  std::vector<std::string> shown;
  std::vector<std::string> elasticRows;
  bool scale = false;
  std::optional<bool> dualize;
  /// Zero for the checker's own.
  double tolerance = 0;
  /// The row or column to explain.
  std::string subject;
  bool json = false;
};

/// An exit status instead, after printing help or a usage error.
std::variant<Arguments, ExitStatus> parseArguments(int argc, const char *const *argv);

} // namespace conepass::detail::cli
