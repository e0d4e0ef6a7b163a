#include "kernels/device/earlier_work.hpp"

#include "kernels/device/catalogue.hpp"

namespace eccentra {

EarlierWork earlier_work(const std::vector<std::string>& descriptions) {
  EarlierWork work{descriptions};
  for (const std::string& text : descriptions) {
    for (std::size_t end = 0, open = 0; (open = text.find(" (", end)) != std::string::npos;) {
      const std::string before = text.substr(end, open - end);
      const std::string id = before.substr(before.rfind(' ') + 1);
      int depth = 0;  // a device's name may hold brackets
      for (end = open + 1; end < text.size(); ++end)
        if ((depth += int{text[end] == '('} - int{text[end] == ')'}) == 0) break;
      work.on_cpu = work.on_cpu || id == "cpu";
      for (const std::string api : device_apis)
        if (id.starts_with(api + ":")) work.devices[api].insert(text.substr(open + 2, end - open - 2));
    }
  }
  return work;
}

}  // namespace eccentra
