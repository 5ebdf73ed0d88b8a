// Indices that cannot be mixed up: a row's index does not subscript a vector of columns.
#pragma once

#include <compare>
#include <cstddef>
#include <vector>

namespace pfsddp {

template <class Tag>
struct Index {
  int value = 0;

  constexpr Index() = default;
  constexpr explicit Index(int position) : value(position) {}
  constexpr auto operator<=>(const Index&) const = default;
  constexpr Index& operator++() {
    ++value;
    return *this;
  }
};

// A vector subscripted by one kind of index. Loop with `for (RowIndex i; i < rows.end_index(); ++i)`.
template <class I, class T>
class IndexedVector : public std::vector<T> {
 public:
  using std::vector<T>::vector;

  T& operator[](I index) { return std::vector<T>::operator[](static_cast<std::size_t>(index.value)); }
  const T& operator[](I index) const {
    return std::vector<T>::operator[](static_cast<std::size_t>(index.value));
  }
  [[nodiscard]] I end_index() const { return I(static_cast<int>(this->size())); }
};

// The size of a container, in the type that LP solvers index with.
template <class Container>
int count(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace pfsddp
