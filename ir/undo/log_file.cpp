#include "conepass/ir/undo/log_file.hpp"

#include <algorithm>
#include <charconv>
#include <fmt/core.h>
#include <zlib.h>

namespace conepass::detail {
namespace {

constexpr std::string_view magic = "conepass log ";
/// Version 2 adds Q, version 3 the outline's supplement, and version 4 a scaling. Version 5 has the
/// log of the dual in its place. A log gets the lowest that will do.
constexpr int version = 5;

std::uint32_t checksum(std::string_view bytes) {
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef *>(bytes.data()), bytes.size()));
}

// The order of the fields, for both directions.

void transfer(auto &stream, auto &problem) {
  stream(problem.name, problem.objectiveName, problem.sense, problem.offset, problem.cost,
         problem.columnLower, problem.columnUpper, problem.integer, problem.columnNames,
         problem.rowLower, problem.rowUpper, problem.rowNames, problem.matrix.start,
         problem.matrix.index, problem.matrix.value, problem.columnCones, problem.rowCones);
}

void transferQuadratics(auto &stream, auto &original, auto &reduced) {
  for (auto *q : {&original.quadratic, &reduced.quadratic})
    stream(q->start, q->index, q->value);
}

void transferCone(auto &stream, auto &cone) {
  stream(cone.kind, cone.order, cone.exponent, cone.members);
}

void transferVerdict(auto &stream, auto &verdict) {
  stream(verdict.status, verdict.rows.ray, verdict.rows.rayMatrices, verdict.columns.ray,
         verdict.columns.rayMatrices);
}

void transferDeclaration(auto &stream, auto &declaration) {
  stream(declaration.name, declaration.line, declaration.source, declaration.first,
         declaration.count, declaration.isSymmetric, declaration.hasAtoms, declaration.cone);
}

void transferCall(auto &stream, auto &call) {
  stream(call.name, call.isBuiltin, call.first, call.shapes);
}

/// It follows the outline, unless it has nothing to say.
void transferSupplement(auto &stream, auto &outline) {
  for (auto &variable : outline.variables)
    stream(variable.sideArity);
  for (auto &constraint : outline.constraints)
    stream(constraint.isNegated);
  auto &formulas = outline.formulas;
  stream(outline.expressions, formulas.names, formulas.constants, formulas.terms.start,
         formulas.terms.index, formulas.terms.value, formulas.calls);
}

void transferScaling(auto &stream, auto &scaling) {
  stream(scaling.columns.scales, scaling.columns.matrixScales, scaling.rows.scales,
         scaling.rows.matrixScales, scaling.objective);
}

bool needsSupplement(const Outline &outline) {
  return !outline.expressions.empty() ||
         std::ranges::any_of(outline.constraints, &Declaration::isNegated) ||
         std::ranges::any_of(outline.variables, [](const auto &d) { return d.sideArity != 1; });
}

class Encoder {
public:
  std::string bytes;

  void operator()(const auto &...fields) { (write(fields), ...); }
  void writeCount(std::size_t count) { write(static_cast<std::uint64_t>(count)); }

private:
  template <PlainData T>
  void write(const T &value) {
    bytes.append(reinterpret_cast<const char *>(&value), sizeof(T));
  }
  template <std::ranges::contiguous_range List>
  void write(const List &list) {
    writeCount(list.size());
    if (!list.empty())
      bytes.append(reinterpret_cast<const char *>(list.data()), list.size() * sizeof(list[0]));
  }
  void write(const NameList &names) {
    writeCount(names.size());
    for (Index i = 0; i < names.size(); ++i)
      write(names[i]);
  }
  void write(const std::vector<std::vector<double>> &lists) {
    writeCount(lists.size());
    for (const std::vector<double> &list : lists)
      write(list);
  }
  void write(const std::vector<ConeBlock> &cones) {
    writeCount(cones.size());
    for (const ConeBlock &cone : cones)
      transferCone(*this, cone);
  }
  void write(const std::vector<Declaration> &declarations) {
    writeCount(declarations.size());
    for (const Declaration &declaration : declarations)
      transferDeclaration(*this, declaration);
  }
  void write(const std::vector<Formulas::Call> &calls) {
    writeCount(calls.size());
    for (const Formulas::Call &call : calls)
      transferCall(*this, call);
  }
};

class Decoder {
public:
  explicit Decoder(std::string_view bytes) : rest(bytes) {}

  void operator()(auto &...fields) { (read(fields), ...); }
  [[nodiscard]] bool atEnd() const { return rest.empty(); }

  template <class T>
  T next() {
    T value{};
    read(value);
    return value;
  }

private:
  std::string_view take(std::uint64_t count, std::size_t size) {
    if (count > rest.size() / size)
      throw Error("it ends in the middle of a field");
    const std::string_view taken = rest.substr(0, count * size);
    rest.remove_prefix(taken.size());
    return taken;
  }

  template <PlainData T>
  void read(T &value) {
    std::ranges::copy(take(1, sizeof(T)), reinterpret_cast<char *>(&value));
  }
  template <PlainData T>
  void read(std::vector<T> &list) {
    const std::string_view data = take(next<std::uint64_t>(), sizeof(T));
    list.resize(data.size() / sizeof(T));
    std::ranges::copy(data, reinterpret_cast<char *>(list.data()));
  }
  void read(std::string_view &text) { text = take(next<std::uint64_t>(), 1); }
  void read(std::string &text) { text = next<std::string_view>(); }
  void read(NameList &names) {
    for (auto count = next<std::uint64_t>(); count > 0; --count)
      names.append(next<std::string_view>());
  }
  void read(std::vector<std::vector<double>> &lists) {
    for (auto count = next<std::uint64_t>(); count > 0; --count)
      read(lists.emplace_back());
  }
  void read(std::vector<ConeBlock> &cones) {
    for (auto count = next<std::uint64_t>(); count > 0; --count)
      transferCone(*this, cones.emplace_back());
  }
  void read(std::vector<Declaration> &declarations) {
    for (auto count = next<std::uint64_t>(); count > 0; --count)
      transferDeclaration(*this, declarations.emplace_back());
  }
  void read(std::vector<Formulas::Call> &calls) {
    for (auto count = next<std::uint64_t>(); count > 0; --count)
      transferCall(*this, calls.emplace_back());
  }
  void read(bool &flag) { flag = next<std::uint8_t>() != 0; }

  std::string_view rest;
};

constexpr std::string_view builtinMark = "builtin:";

/// Null if there is none.
const TransformKind *findKind(std::span<const TransformKind *const> known, std::string_view name) {
  const TransformKind *found = nullptr;
  for (const TransformKind *kind : known)
    if (kind->name == name ||
        (found == nullptr && std::string(builtinMark).append(kind->name) == name))
      found = kind;
  return found;
}

void encodeRecords(Encoder &encoder, const UndoLog &log,
                   std::span<const TransformKind *const> known) {
  std::vector<const TransformKind *> kinds;
  for (const UndoLog::Record &record : log.records())
    if (std::ranges::find(kinds, record.kind) == kinds.end())
      kinds.push_back(record.kind);
  encoder.writeCount(kinds.size());
  for (const TransformKind *kind : kinds) {
    const bool isShadowed =
        std::ranges::count(known, kind) > 0 && findKind(known, kind->name) != kind;
    encoder(std::string(isShadowed ? builtinMark : "").append(kind->name));
  }

  encoder.writeCount(log.records().size());
  for (const UndoLog::Record &record : log.records())
    encoder(static_cast<std::uint32_t>(std::ranges::find(kinds, record.kind) - kinds.begin()),
            record.payload);
}

UndoLog decodeRecords(Decoder &decoder, std::span<const TransformKind *const> known) {
  std::vector<const TransformKind *> kinds;
  for (auto count = decoder.next<std::uint64_t>(); count > 0; --count) {
    const auto name = decoder.next<std::string_view>();
    const TransformKind *kind = findKind(known, name);
    if (kind == nullptr)
      throw Error(fmt::format("it uses the transform '{}', which this tool does not have; run "
                              "postsolve with the tool that wrote it",
                              name));
    kinds.push_back(kind);
  }

  UndoLog log;
  for (auto count = decoder.next<std::uint64_t>(); count > 0; --count) {
    const auto kind = decoder.next<std::uint32_t>();
    const auto payload = decoder.next<std::string_view>();
    if (kind >= kinds.size())
      throw Error("a record is of no listed kind");
    std::ranges::copy(payload, reinterpret_cast<char *>(log.append(*kinds[kind], payload.size())));
  }
  return log;
}

/// Checks the first line and the checksum, and returns the version and what lies between them.
std::pair<int, std::string_view> unwrap(std::string_view bytes) {
  const std::size_t lineEnd = bytes.find('\n');
  int found = 0;
  if (!bytes.starts_with(magic) || lineEnd == std::string_view::npos ||
      std::from_chars(&bytes[magic.size()], &bytes[lineEnd], found).ec != std::errc{} || found < 1)
    throw Error("it is not a conepass log");
  if (found > version)
    throw Error(
        fmt::format("it has version {}, and this conepass reads up to version {}", found, version));
  const std::size_t end = bytes.size() - sizeof(std::uint32_t);
  if (end <= lineEnd ||
      Decoder(bytes.substr(end)).next<std::uint32_t>() != checksum(bytes.substr(0, end)))
    throw Error("it is truncated or altered: its checksum does not match");
  return {found, bytes.substr(lineEnd + 1, end - lineEnd - 1)};
}

bool fits(std::span<const Declaration> declarations, const NameList &names, std::size_t numCones) {
  return std::ranges::all_of(declarations, [&](const Declaration &d) {
    return 0 <= d.first && 0 <= d.count && d.count <= names.size() - d.first &&
           d.cone < static_cast<Index>(numCones) && d.sideArity > 0 &&
           (d.count == 0 || names[d.first].starts_with(d.name));
  });
}

StoredReduction decode(std::string_view bytes, std::span<const TransformKind *const> kinds) {
  const auto [storedVersion, content] = unwrap(bytes);
  Decoder decoder(content);
  StoredReduction stored;
  Reduction &reduction = stored.reduction;
  transfer(decoder, stored.original);
  transfer(decoder, reduction.reduced);
  if (storedVersion >= 2)
    transferQuadratics(decoder, stored.original, reduction.reduced);
  decoder(reduction.rowOrigins, reduction.columnOrigins, reduction.coneOrigins, reduction.ids);
  reduction.keepsBasis = decoder.next<std::uint8_t>() != 0;
  if (decoder.next<std::uint8_t>() != 0)
    transferVerdict(decoder, reduction.verdict.emplace());
  reduction.log = decodeRecords(decoder, kinds);
  Outline &outline = stored.outline;
  if (!decoder.atEnd())
    decoder(outline.file, outline.variables, outline.constraints);
  if (storedVersion >= 3)
    transferSupplement(decoder, outline);
  if (storedVersion == 4)
    transferScaling(decoder, stored.scaling.emplace());
  if (storedVersion == 5)
    decoder(stored.dualLog);

  verify(stored.original);
  verify(reduction.reduced);
  // Whatever has an id is listed in a problem or in a record, so it takes at least a byte.
  const auto [fewestIds, mostIds] =
      std::minmax({reduction.ids.rows, reduction.ids.columns, reduction.ids.cones});
  if (!decoder.atEnd() || !fits(outline.variables, stored.original.columnNames, 0) ||
      !fits(outline.constraints, stored.original.rowNames, stored.original.rowCones.size()) ||
      !fits(outline.expressions, outline.formulas.names, 0) ||
      !outline.formulas.fit(stored.original.numColumns() + stored.original.numRows()) ||
      std::ssize(reduction.rowOrigins) != reduction.reduced.numRows() ||
      std::ssize(reduction.columnOrigins) != reduction.reduced.numColumns() ||
      reduction.coneOrigins.size() !=
          reduction.reduced.columnCones.size() + reduction.reduced.rowCones.size() ||
      (stored.scaling && !stored.scaling->fits(reduction.reduced)) || fewestIds < 0 ||
      mostIds > std::ssize(bytes) ||
      (reduction.verdict && reduction.verdict->status > Status::Failed))
    throw Error("its parts do not fit together");
  return stored;
}

} // namespace

std::string encodeLog(const Problem &original, const Reduction &reduction, const Outline &outline,
                      std::span<const TransformKind *const> kinds,
                      const std::optional<Scaling> &scaling, std::string_view dualLog) {
  const bool hasQ = original.isQuadratic() || reduction.reduced.isQuadratic();
  const int needed = !dualLog.empty()           ? 5
                     : scaling                  ? 4
                     : needsSupplement(outline) ? 3
                     : hasQ                     ? 2
                                                : 1;
  Encoder encoder{fmt::format("{}{}\n", magic, needed)};
  transfer(encoder, original);
  transfer(encoder, reduction.reduced);
  if (needed >= 2)
    transferQuadratics(encoder, original, reduction.reduced);
  encoder(reduction.rowOrigins, reduction.columnOrigins, reduction.coneOrigins, reduction.ids,
          reduction.keepsBasis, reduction.verdict.has_value());
  if (reduction.verdict)
    transferVerdict(encoder, *reduction.verdict);
  encodeRecords(encoder, reduction.log, kinds);
  if (!outline.empty() || needed >= 3)
    encoder(outline.file, outline.variables, outline.constraints);
  if (needed >= 3)
    transferSupplement(encoder, outline);
  if (needed == 5)
    encoder(dualLog);
  else if (scaling)
    transferScaling(encoder, *scaling);
  return sealLog(std::move(encoder.bytes));
}

std::string sealLog(std::string bytes) {
  Encoder encoder{std::move(bytes)};
  encoder(checksum(encoder.bytes));
  return std::move(encoder.bytes);
}

StoredReduction decodeLog(std::string_view bytes, std::string_view fileName,
                          std::span<const TransformKind *const> kinds) {
  try {
    return decode(bytes, kinds);
  } catch (const Error &error) {
    throw Error(fmt::format("{}: cannot use this log: {}", fileName, error.what()));
  }
}

} // namespace conepass::detail
