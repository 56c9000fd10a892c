#pragma once

#include <string>
#include <vector>

// Each command takes the words after its name and returns the exit status. Bad usage or input is an InputError.
namespace oedo::cli {

using Words = std::vector<std::string>;

inline constexpr int exit_done = 0;
inline constexpr int exit_failed = 1;
inline constexpr int exit_bad_input = 2;

int run(const Words& words);
int reduce(const Words& words);
int select_rate(const Words& words);
int hypotheses(const Words& words);
int sweep(const Words& words);
int fit(const Words& words);
int verify(const Words& words);
int example(const Words& words);
int keys(const Words& words);

}  // namespace oedo::cli
