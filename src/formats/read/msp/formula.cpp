#include "formats/read/msp/formula.hpp"

#include "problem/problem.hpp"

namespace pfsddp::reader::msp {

Formula::Formula(const Json& written, NameTable& random) {
  if (written.kind() == JsonKind::number) {
    constant_ = written.number();
    return;
  }
  if (written.kind() == JsonKind::text) {
    const std::string_view name = written.text();
    if (name == "inf" || name == "-inf") {
      constant_ = name == "inf" ? infinity : -infinity;
    } else {
      variable_ = random.add(name).number;
    }
    return;
  }
  const std::vector<Json> links = written.items();
  if (links.empty())
    refuse(flaw::wrong_type, written.place(), "a number, a name or operations", "", "an empty list");
  for (const Json& link : links) {
    if (chain_.empty() && link.kind() != JsonKind::object) {
      chain_.emplace_back(link, random);
      continue;
    }
    link.allow_only({"ADD", "MUL"});
    const std::vector<Json> operations = link.members();
    if (operations.size() != 1)
      refuse(flaw::wrong_type, link.place(), "one operation", "", operations.size());
    chain_.emplace_back(operations.front(), random).multiplies_ = operations.front().key() == "MUL";
  }
  constant_ = chain_.front().multiplies_ ? 1 : 0;
}

double Formula::value(const std::vector<double>& values) const {
  double result = variable_ ? values[*variable_] : constant_;
  for (const Formula& link : chain_)
    result = link.multiplies_ ? result * link.value(values) : result + link.value(values);
  return result;
}

void Formula::list_variables(std::vector<int>& variables) const {
  if (variable_) variables.push_back(*variable_);
  for (const Formula& link : chain_) link.list_variables(variables);
}

}  // namespace pfsddp::reader::msp
