#include "engine/parallel/packing.hpp"

#include <cstring>
#include <stdexcept>

namespace pfsddp::engine {
namespace {

// Passes each field to `copy(address, bytes)`, which either reads or writes it.
template <class Copy>
void transfer(StageResult& result, const Copy& copy) {
  const auto plain = [&](auto&... fields) { (copy(&fields, sizeof fields), ...); };
  const auto list = [&](auto& values) {
    int size = count(values);
    plain(size);
    values.resize(size);
    if (size > 0) copy(values.data(), size * sizeof values.front());
  };
  plain(result.status, result.next.node, result.artificially_bounded);
  list(result.value);
  result.minorant.resize(result.value.size());
  for (std::optional<Affine>& minorant : result.minorant) {
    bool present = minorant.has_value();
    plain(present);
    if (!present) continue;
    if (!minorant) minorant.emplace();
    plain(minorant->intercept);
    list(minorant->slope);
  }
  list(result.next.state);
  list(result.members);
  list(result.binding_induced_constraints);
  list(result.next.budget);
  list(result.overspent);
  list(result.block_values);
  list(result.primal);
  list(result.dual);
  list(result.changes);
}

}  // namespace

Bytes pack(const std::vector<StageResult*>& results) {
  Bytes message;
  for (StageResult* result : results) {
    transfer(*result, [&](const void* field, std::size_t bytes) {
      const auto* first = static_cast<const std::uint8_t*>(field);
      message.insert(message.end(), first, first + bytes);
    });
  }
  return message;
}

void unpack(const Bytes& message, const std::vector<StageResult*>& results) {
  std::size_t read = 0;
  const auto require = [](bool holds) {
    if (!holds) throw std::runtime_error("the processes of this run are out of step");
  };
  for (StageResult* result : results) {
    transfer(*result, [&](void* field, std::size_t bytes) {
      require(bytes <= message.size() - read);
      std::memcpy(field, &message[read], bytes);
      read += bytes;
    });
  }
  require(read == message.size());
}

}  // namespace pfsddp::engine
