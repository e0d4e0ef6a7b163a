#include "cli/commands.hpp"
#include "cli/motions/record_arguments.hpp"
#include "io/motions/record_files.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"

namespace eccentra::cli {
namespace {

struct ConvertArguments {
  RecordArguments records;
  std::string output;
  std::optional<std::string> to;
  bool force = false;
};

ExitCode convert_records(const ConvertArguments& given) {
  const auto named = record_format_of(given.output);
  const auto asked = given.to ? record_format_of("record." + *given.to) : named;
  if (given.to && !asked) throw InputError("--to", "it must be csv or at2");
  if (named && asked != named) throw InputError("--to", "it contradicts the output's extension; drop one");
  const RecordFormat format = asked.value_or(RecordFormat::csv);
  const auto records = given.records.open();
  if (given.output != "-") {
    for (const auto& file : write_records(*records, given.output, format, given.force))
      note("Wrote " + printable(file.string()));
    return ExitCode::done;
  }
  if (records->index().size() > 1)
    throw InputError("standard output takes one channel; name a folder, or choose one with --channels");
  print(record_text(*records->load(0), format));
  return ExitCode::done;
}

}  // namespace

void add_records_convert_command(const Command& records) {
  const Command command = records.subcommand("convert", "Write records as CSV or AT2, a file a channel");
  ConvertArguments& given = command.runs(convert_records);
  command.option("-o,--output PATH", given.output, "A .csv or .AT2 file, a folder, or - for standard output")
      .required();
  command.option("--to FORMAT", given.to, "The format in a folder: csv (default) or at2");
  command.flag("--force", given.force, "Replace files that exist");
  given.records.declare(command);
  command.footer("Example: eccentra records convert downloads/ --highpass 0.1 --to at2 -o filtered");
}

}  // namespace eccentra::cli
