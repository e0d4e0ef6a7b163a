#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

namespace eccentra {

/// The hardware that computed a run's unfinished work.
struct EarlierWork {
  std::vector<std::string> descriptions;  ///< For people to read.
  bool on_cpu = false;
  std::map<std::string, std::set<std::string>> devices;  ///< Their names, by API.
};

/// Reads back descriptions of processors, as journals keep them: "cuda:0 (A100), then cpu (AVX3)".
EarlierWork earlier_work(const std::vector<std::string>& descriptions);

}  // namespace eccentra
