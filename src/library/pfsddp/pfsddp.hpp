// All of the pfsddp library. It needs C++17 or later; library.md in the manual is its guide.
#pragma once

#include <pfsddp/error.hpp>
#include <pfsddp/matrices.hpp>
#include <pfsddp/model.hpp>
#include <pfsddp/policy.hpp>
#include <pfsddp/train.hpp>
