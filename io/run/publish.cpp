#include "io/run/publish.hpp"

#include "io/results/results_structure.hpp"

namespace eccentra {

void publish_results(const WorkFolder& folder, ResultsHeader header, const BlockStore& store,
                     ValuesFile& values) {
  add_backends(header.backend, store.backends());
  store.require_no_gaps();
  write_structure(store.values_file(), header, store.layout());
  values.file().sync();  // this descriptor has been open throughout, so it learns of any failed write
  values.settle();
  publish_durably(store.values_file(), folder.output());
  folder.remove();
}

}  // namespace eccentra
