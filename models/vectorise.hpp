#pragma once

#include <cmath>
#include <type_traits>

// OEDO_VECTORISED marks a function whose loops run over many points. With GCC and glibc on x86-64 it is compiled for
// three instruction sets, of which the loader picks one, and its exp and log go to glibc's vector library.
// Elsewhere it is an ordinary function. OEDO_INDEPENDENT marks a loop in which no pass reads what another writes,
// and OEDO_UNROLLED a short loop of fixed length inside such a one.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_ADDRESS__)
extern "C" {
[[gnu::simd("notinbranch")]] double exp(double) noexcept;
[[gnu::simd("notinbranch")]] double log(double) noexcept;
}
#define OEDO_VECTORISED [[gnu::flatten, gnu::target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")]]
#define OEDO_INDEPENDENT _Pragma("GCC ivdep")
#define OEDO_UNROLLED _Pragma("GCC unroll 16")
#else
#define OEDO_UNROLLED
#define OEDO_VECTORISED
#define OEDO_INDEPENDENT
#endif

namespace oedo {

/// A copy of a few plain numbers, which no store in a loop can then be feared to change; or a reference to anything
/// more.
template <class Type>
using LocalCopy = std::conditional_t<std::is_trivially_copyable_v<Type>, Type, const Type&>;

/// Like std::max and std::min, but by value: their references keep a loop from vectorising.
constexpr double larger(double a, double b) {
  return a < b ? b : a;
}
constexpr double smaller(double a, double b) {
  return b < a ? b : a;
}

}  // namespace oedo
