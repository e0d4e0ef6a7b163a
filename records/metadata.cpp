#include "records/metadata.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/text/numbers.hpp"
#include "records/text/strings.hpp"
#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

template <class Fields>
auto field_named(const Fields& fields, std::string_view name) {
  const auto found = std::ranges::find_if(fields, [&](const auto& field) { return field.name == name; });
  return found == fields.end() ? nullptr : &*found;
}

bool marks_unknown(std::string_view value) {
  return value.find_first_not_of("-?*. ") == std::string_view::npos || to_number(value) == -999 ||
         is_one_of(lowered(value), {"n/a", "#n/a", "na", "nan", "none", "null", "unknown"});
}

std::string single_spaced(std::string_view text) {
  std::string words;
  for (const std::string_view word : split_words(text)) words.append(words.empty() ? "" : " ").append(word);
  return marks_unknown(words) ? "" : printable(words);
}

}  // namespace

std::vector<std::string> metadata_names() {
  std::vector<std::string> names = names_of(metadata_texts);
  for (const MetadataNumber& field : metadata_numbers) names.emplace_back(field.name);
  return names;
}

const MetadataText* find_metadata_text(std::string_view name) { return field_named(metadata_texts, name); }

const MetadataNumber* find_metadata_number(std::string_view name) {
  return field_named(metadata_numbers, name);
}

void set_metadata(RecordMetadata& metadata, std::string_view name, std::string_view value) {
  value = trimmed(value);
  if (marks_unknown(value)) return;
  if (const MetadataText* text = find_metadata_text(name)) metadata.*text->member = single_spaced(value);
  const MetadataNumber* field = find_metadata_number(name);
  if (field == nullptr) return;
  const std::optional<double> number = to_number(value);
  if (!number || *number < field->lowest || *number > field->highest)
    throw InputError(fmt::format("{} is {}; it must be a number from {:g} to {:g}{}{}, or left empty", name,
                                 excerpt(value), field->lowest, field->highest,
                                 field->units.empty() ? "" : ", in ", field->units));
  metadata.*field->member = number;
}

std::vector<std::string> metadata_cells(const RecordMetadata& metadata) {
  std::vector<std::string> cells;
  cells.reserve(metadata_texts.size() + metadata_numbers.size());
  for (const MetadataText& field : metadata_texts) cells.push_back(metadata.*field.member);
  for (const MetadataNumber& field : metadata_numbers) {
    const std::optional<double> number = metadata.*field.member;
    cells.push_back(number ? fmt::format("{}", *number) : "");
  }
  return cells;
}

void complete_metadata(RecordMetadata& metadata, const RecordMetadata& other) {
  for (const MetadataText& field : metadata_texts)
    if ((metadata.*field.member).empty()) metadata.*field.member = other.*field.member;
  for (const MetadataNumber& field : metadata_numbers)
    if (!(metadata.*field.member)) metadata.*field.member = other.*field.member;
}

RecordMetadata credible_metadata(RecordMetadata given) {
  for (const MetadataText& field : metadata_texts) given.*field.member = single_spaced(given.*field.member);
  for (const MetadataNumber& field : metadata_numbers) {
    std::optional<double>& number = given.*field.member;
    if (number && !(*number >= field.lowest && *number <= field.highest)) number.reset();
  }
  if (given.magnitude == 0) given.magnitude.reset();  // a field that was never filled in
  return given;
}

std::string metadata_tags(const RecordMetadata& metadata) {
  const std::vector<std::string> names = metadata_names();
  std::vector<std::string> cells = metadata_cells(metadata);
  std::string tags;
  for (std::size_t i = 0; i < names.size(); ++i) {
    std::replace(cells[i].begin(), cells[i].end(), '[', '(');
    std::replace(cells[i].begin(), cells[i].end(), ']', ')');
    if (!cells[i].empty()) tags += fmt::format(" [{}: {}]", names[i], cells[i]);
  }
  return tags;
}

RecordMetadata tagged_metadata(std::string_view line) {
  const auto tag = [&](std::string_view name) {
    const std::string_view rest = text_after(line, fmt::format("[{}:", name));
    return rest.substr(0, rest.find(']'));
  };
  RecordMetadata metadata;
  for (const MetadataText& field : metadata_texts) metadata.*field.member = tag(field.name);
  for (const MetadataNumber& field : metadata_numbers) metadata.*field.member = to_number(tag(field.name));
  return metadata;
}

}  // namespace eccentra
