#pragma once

#include "studies/forecast/futures.hpp"
#include "studies/forecast/posterior.hpp"

// The earliest times that keep the residual settlement within the limit; see Outlook::earliest.
namespace oedo::studies {

Bounds earliest_handover(const Groundwork& ground, const std::vector<Future>& futures);

Bounds earliest_removal(const Groundwork& ground, const Sampling& sampling, const std::vector<Member>& members,
                        const Workers& workers);

}  // namespace oedo::studies
