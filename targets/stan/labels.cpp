#include "targets/stan/labels.hpp"

#include <set>

namespace mchmc::detail::stan {
namespace {

using NameSet = std::set<std::string>;

std::string name_if_variable(const Expression& expression) {
  return expression.kind == Expression::Kind::kVariable ? expression.name : "";
}

/// Each size that counts the levels of a column of words, with the first such column.
std::map<std::string, std::string> columns_by_size(const Program& program,
                                                   const TargetDefinition& target) {
  std::map<std::string, std::string> columns;
  for (const Statement& declaration : program.blocks[kData]) {
    const DeclaredType& declared = declaration.declared.front();
    const std::string size = name_if_variable(declared.upper);
    if (!size.empty() && declared.lower.number == 1 &&
        target.remarks.codings.contains(declaration.name)) {
      columns.try_emplace(size, declaration.name);
    }
  }
  return columns;
}

void name_axes(const Program& program, TargetDefinition& target) {
  const std::map<std::string, std::string> columns = columns_by_size(program, target);
  for (const Block block : {kData, kParameters, kTransformedParameters, kGeneratedQuantities}) {
    for (const Statement& statement : program.blocks[block]) {
      if (statement.kind != Statement::Kind::kDeclare) {
        continue;
      }
      const DeclaredType& declared = statement.declared.front();
      for (const Expression& size : declared.sizes) {
        const std::string name = name_if_variable(size);
        target.axes[statement.name].push_back(columns.contains(name) ? columns.at(name) : name);
      }
    }
  }
}

/// The variable that a density's call is of, whole or in part.
void add_variate(const Expression& call, NameSet& variates) {
  const Expression* variate = &call.operands.front();
  while (variate->kind == Expression::Kind::kIndex) {
    variate = &variate->operands.front();
  }
  variates.insert(name_if_variable(*variate));
}

void add_variates(const Expression& expression, NameSet& variates) {
  // A _cdf has a bar too, and a density of one argument has none.
  if (expression.has_bar || expression.is_of_a_variate()) {
    add_variate(expression, variates);
  }
  for (const Expression& operand : expression.operands) {
    add_variates(operand, variates);
  }
}

void add_variates(const std::vector<Statement>& statements, NameSet& variates) {
  for (const Statement& statement : statements) {
    if (statement.kind == Statement::Kind::kTilde) {
      add_variate(statement.expressions.front(), variates);
    }
    for (const Expression& expression : statement.expressions) {
      add_variates(expression, variates);
    }
    add_variates(statement.body, variates);
  }
}

}  // namespace

void add_labels(const Program& program, TargetDefinition& target) {
  name_axes(program, target);
  NameSet variates;
  add_variates(program.blocks[kTransformedParameters], variates);
  add_variates(program.blocks[kModel], variates);
  for (DataInfo& datum : target.data) {
    datum.is_observed = variates.contains(datum.name);
  }
}

}  // namespace mchmc::detail::stan
