#include "cli/options/provisions.hpp"

#include "io/provisions/provision_table.hpp"

namespace eccentra::cli {

void declare_provision_files(const Command& command, std::vector<std::string>& files) {
  command.option("--provisions", files, "Add the provisions in this file of your own")
      .placeholder("FILE.toml");
}

std::vector<Provision> provisions_with(const std::vector<std::string>& files) {
  return read_provisions({files.begin(), files.end()});
}

}  // namespace eccentra::cli
