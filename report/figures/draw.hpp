#pragma once

// gnuplot draws. Where it is missing or fails, Python does with matplotlib.

#include <filesystem>
#include <string>
#include <vector>

#include "report/figures/figure.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Neither gnuplot nor matplotlib is there.
class NothingToDrawWith : public RunError {
 public:
  using RunError::RunError;
};

/// @throws InputError unless the name ends in .svg, .pdf or .png.
void validate_image_name(const std::filesystem::path& file);

/// Draws one image, in the format that its name ends in. It appears whole or not at all, replaces any file
/// of that name, and is the only file written.
/// @throws InputError if the name or its folder is unfit, and RunError if it cannot be drawn.
void draw_figure(const Figure& figure, const std::filesystem::path& file);

struct NamedFigure {
  std::string name;  ///< Of letters, digits and hyphens.
  Figure figure;
};

/// Writes NAME.csv, .figure.json, .gp, .svg, .pdf and .png of each figure into an existing folder.
/// @throws NothingToDrawWith once the first three are written; RunError if drawing fails.
void draw_figure_files(const std::vector<NamedFigure>& figures, const std::filesystem::path& folder);

}  // namespace eccentra
