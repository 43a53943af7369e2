#include "conepass/runtime/python/conversions.hpp"

#include "conepass/runtime/arrays.hpp"

namespace conepass::detail {

nb::str toText(std::string_view text) {
  const auto size = static_cast<Py_ssize_t>(text.size());
  const char *bytes = text.data();
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(bytes, size, "backslashreplace"));
}

static NameList toNames(nb::handle list) {
  NameList names;
  if (!list.is_none())
    for (const nb::handle name : list)
      names.append(nb::cast<std::string>(name));
  return names;
}

static nb::list toList(const NameList &names) {
  nb::list list;
  for (Index k = 0; k < names.size(); ++k)
    list.append(toText(names[k]));
  return list;
}

static std::vector<ConeBlock> toCones(nb::handle list) {
  std::vector<ConeBlock> cones;
  for (const nb::handle given : list) {
    ConeBlock &cone =
        cones.emplace_back(ConeBlock{static_cast<ConeKind>(nb::cast<int>(given[0])),
                                     nb::cast<Index>(given[1]), nb::cast<double>(given[2])});
    const std::vector<Index> numbers = toVector<Index>(given[3]);
    for (std::size_t k = 0; k + 2 < numbers.size(); k += 3)
      cone.members.push_back({numbers[k], numbers[k + 1], numbers[k + 2]});
  }
  return cones;
}

static nb::list toList(std::span<const ConeBlock> cones) {
  nb::list list;
  for (const ConeBlock &cone : cones) {
    std::vector<Index> numbers;
    for (const auto [index, i, j] : cone.members)
      numbers.insert(numbers.end(), {index, i, j});
    list.append(nb::make_tuple(static_cast<int>(cone.kind), cone.order, cone.exponent,
                               toArray(std::move(numbers))));
  }
  return list;
}

Problem toProblem(const nb::dict &given) {
  Problem problem{.sense = nb::cast<bool>(given["maximize"]) ? Sense::Maximize : Sense::Minimize,
                  .offset = nb::cast<double>(given["offset"]),
                  .cost = toVector<double>(given["cost"]),
                  .columnLower = toVector<double>(given["column_lower"]),
                  .columnUpper = toVector<double>(given["column_upper"]),
                  .integer = toVector<std::uint8_t>(given["integer"]),
                  .columnNames = toNames(given["column_names"]),
                  .rowLower = toVector<double>(given["row_lower"]),
                  .rowUpper = toVector<double>(given["row_upper"]),
                  .rowNames = toNames(given["row_names"]),
                  .matrix = {toVector<Index>(given["start"]), toVector<Index>(given["index"]),
                             toVector<double>(given["value"])},
                  .columnCones = toCones(given["column_cones"]),
                  .rowCones = toCones(given["row_cones"])};
  if (const nb::handle quadratic = given["quadratic"]; !quadratic.is_none())
    problem.quadratic = {toVector<Index>(quadratic[2]), toVector<Index>(quadratic[1]),
                         toVector<double>(quadratic[0])};
  complete(problem);
  return problem;
}

nb::dict toDictOfNumbers(const Problem &problem) {
  nb::dict result;
  result["maximize"] = problem.sense == Sense::Maximize;
  result["offset"] = problem.offset;
  result["cost"] = toArray(problem.cost);
  result["column_lower"] = toArray(problem.columnLower);
  result["column_upper"] = toArray(problem.columnUpper);
  result["integer"] = toArray(problem.integer);
  result["row_lower"] = toArray(problem.rowLower);
  result["row_upper"] = toArray(problem.rowUpper);
  result["start"] = toArray(problem.matrix.start);
  result["index"] = toArray(problem.matrix.index);
  result["value"] = toArray(problem.matrix.value);
  result["quadratic"] = nb::none();
  if (const SparseMatrix &q = problem.quadratic; problem.isQuadratic())
    result["quadratic"] = nb::make_tuple(toArray(q.value), toArray(q.index), toArray(q.start));
  return result;
}

nb::dict toDict(const Problem &problem) {
  nb::dict result = toDictOfNumbers(problem);
  result["column_names"] = toList(problem.columnNames);
  result["row_names"] = toList(problem.rowNames);
  result["column_cones"] = toList(problem.columnCones);
  result["row_cones"] = toList(problem.rowCones);
  return result;
}

nb::dict toDict(const ConicData &data) {
  nb::dict fields;
  for (const auto &[key, matrix] : {std::pair("A", &data.a), std::pair("P", &data.p)})
    fields[key] =
        nb::make_tuple(toArray(matrix->value), toArray(matrix->index), toArray(matrix->start));
  fields["b"] = toArray(data.b);
  fields["c"] = toArray(data.c);
  fields["z"] = data.numZero;
  fields["l"] = data.numNonnegative;
  fields["q"] = toArray(data.secondOrderSizes);
  fields["s"] = toArray(data.semidefiniteOrders);
  fields["ep"] = data.numExponential;
  fields["p"] = toArray(data.powerExponents);
  return fields;
}

ConicData toConicData(const nb::dict &given) {
  const auto toMatrix = [](nb::handle parts) {
    return parts.is_none() ? SparseMatrix()
                           : SparseMatrix{toVector<Index>(parts[2]), toVector<Index>(parts[1]),
                                          toVector<double>(parts[0])};
  };
  return {toMatrix(given["A"]),        toVector<double>(given["b"]), toVector<double>(given["c"]),
          toMatrix(given["P"]),        nb::cast<Index>(given["z"]),  nb::cast<Index>(given["l"]),
          toVector<Index>(given["q"]), toVector<Index>(given["s"]),  nb::cast<Index>(given["ep"]),
          toVector<double>(given["p"])};
}

static SolutionPart toPart(nb::handle given) {
  SolutionPart part{.value = toVector<double>(given["value"]),
                    .dual = toVector<double>(given["dual"]),
                    .ray = toVector<double>(given["ray"])};
  for (const std::uint8_t status : toVector<std::uint8_t>(given["basis"]))
    part.basis.push_back(static_cast<BasisStatus>(status));
  for (const nb::handle matrix : given["matrices"])
    part.matrices.push_back(toVector<double>(matrix));
  for (const nb::handle matrix : given["ray_matrices"])
    part.rayMatrices.push_back(toVector<double>(matrix));
  return part;
}

static nb::dict toDict(const SolutionPart &part) {
  nb::dict result;
  result["value"] = toArray(part.value);
  result["dual"] = toArray(part.dual);
  result["ray"] = toArray(part.ray);
  std::vector<std::uint8_t> basis(part.basis.size());
  std::ranges::transform(part.basis, basis.begin(),
                         [](BasisStatus status) { return static_cast<std::uint8_t>(status); });
  result["basis"] = toArray(std::move(basis));
  for (const auto &[key, matrices] :
       {std::pair("matrices", &part.matrices), std::pair("ray_matrices", &part.rayMatrices)}) {
    nb::list list;
    for (const std::vector<double> &matrix : *matrices)
      list.append(toArray(matrix));
    result[key] = list;
  }
  return result;
}

Solution toSolution(const nb::dict &given) {
  return {static_cast<Status>(nb::cast<int>(given["status"])),
          nb::cast<std::optional<double>>(given["objective"]), toPart(given["columns"]),
          toPart(given["rows"])};
}

nb::dict toDict(const Solution &solution) {
  nb::dict result;
  result["status"] = static_cast<int>(solution.status);
  result["objective"] = solution.objective;
  result["columns"] = toDict(solution.columns);
  result["rows"] = toDict(solution.rows);
  return result;
}

nb::dict toDict(const CheckReport &report) {
  nb::dict errors;
  for (const auto &[kind, error, where] : report.findings)
    errors[toText(kind)] = error;
  nb::dict result;
  result["passes"] = report.passes();
  result["errors"] = errors;
  result["worst"] = toText(report.describeWorst());
  result["evidence"] = toText(toString(report.evidence()));
  result["optimum"] = nb::make_tuple(report.optimum.lower, report.optimum.upper);
  result["bound"] = report.bound();
  result["unverified"] = toText(report.unverified);
  return result;
}

} // namespace conepass::detail
