// The processes that share the work of one run.
#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace conepass::detail {

/// What rank 0 asks the others to join in.
enum class Errand : std::uint8_t { Leave, ProbeBounds, SolveParts };

/// This class is a cluster of one. All members call each function together.
class Cluster {
public:
  virtual ~Cluster() = default;

  /// The member of rank 0 runs the command, and the others serve it.
  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }

  /// Gives everyone the bytes of one member.
  virtual void broadcast(std::string & /*bytes*/, int /*sender*/) const {}
  /// Gives everyone the sums of all members' values.
  virtual void sum(std::span<double> /*values*/) const {}

  void announce(Errand errand) const {
    std::string word(1, static_cast<char>(errand));
    broadcast(word, 0);
  }
  /// The other members' side of that.
  [[nodiscard]] Errand awaitErrand() const {
    std::string word;
    broadcast(word, 0);
    return static_cast<Errand>(word.at(0));
  }
};

inline const Cluster thisProcess;

} // namespace conepass::detail
