#pragma once

#include "models/compression_law.hpp"

namespace oedo::compression {

/// A law's reference curve as a law of its own, with no rate effect, and with its virgin part at `shift` times the
/// stress. With `secondary` it creeps after primary consolidation by the law's creep_ratio: Hypothesis A.
std::shared_ptr<const Law> reference_curve(std::shared_ptr<const Law> law, double shift = 1, bool secondary = false);

}  // namespace oedo::compression
