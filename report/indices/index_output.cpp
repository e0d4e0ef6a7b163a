#include "report/indices/index_output.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "io/text/json.hpp"
#include "report/tables/table.hpp"

namespace eccentra {
namespace {

struct IndexValue {
  const char* key;
  const char* meaning;
  double value;
};

std::array<IndexValue, 13> index_values(const IndexPoint& point, double distance) {
  const Indices indices = indices_at(point);
  return {{{"eccentricity", "eccentricity e", point.eccentricity},
           {"frequency_ratio", "frequency ratio j", point.frequency_ratio},
           {"damping", "damping h", point.damping},
           {"distance", "distance to the edges", distance},
           {"basic_index", "torsion basic index Delta", indices.basic},
           {"independence_index", "mode independent index Lambda", indices.independence},
           {"frequency_spread", "spread of the frequencies lambda", frequency_spread(point)},
           {"correlation", "correlation of the modes rho", indices.correlation()},
           {"twist", "peak twist", indices.twist()},
           {"translation", "peak at the mass centre", indices.displacement(0)},
           {"flexible_edge", "peak at the flexible edge", indices.displacement(-distance)},
           {"stiff_edge", "peak at the stiff edge", indices.displacement(distance)},
           {"static_twist", "static twist", static_twist(point)}}};
}

std::string swinging_name(const IndexPoint& point) { return name_of(indices_at(point).swinging_edge()); }

std::string coordinates_text(const Grid& grid, const PredictedPoint& point) {
  std::string text;
  for (std::size_t a = 0; a < point.coordinates.size(); ++a)
    if (grid.axes[a + 2].values.size() > 1)
      text += fmt::format("{}{} {:g}", text.empty() ? "" : ", ", grid.axes[a + 2].quantity.name,
                          point.coordinates[a]);
  return text;
}

Json one_prediction_json(const Grid& grid, const Prediction& prediction) {
  Json json{{"damping", prediction.damping},
            {"samples", prediction.samples},
            {"swinging_edge_share",
             prediction.swinging_edge_share ? Json(*prediction.swinging_edge_share) : Json()}};
  for (const PredictedPoint& point : prediction.points) {
    Json& points = json["points"];
    for (std::size_t a = 0; a < point.coordinates.size(); ++a)
      points[grid.axes[a + 2].quantity.name].push_back(point.coordinates[a]);
    points["e"].push_back(point.point.eccentricity);
    points["j"].push_back(point.point.frequency_ratio);
    points["basic_index"].push_back(indices_at(point.point).basic);
    points["independence_index"].push_back(indices_at(point.point).independence);
  }
  for (const PredictionError& error : prediction.errors) {
    Json own{{"bias", error.bias}, {"rms", error.rms}, {"worst", error.worst}, {"scatter", error.scatter}};
    for (const PredictedPoint& point : prediction.points) {
      own["predicted"].push_back(point.predicted[error.response]);
      own["mean"].push_back(point.mean[error.response]);
      own["sigma"].push_back(point.sigma[error.response]);
    }
    json[predicted_responses[error.response]] = own;
  }
  return json;
}

}  // namespace

std::string indices_text(const IndexPoint& point, double distance) {
  Table table{"Lengths are in radii of gyration, and responses are over that without torsion"};
  for (const IndexValue& entry : index_values(point, distance))
    table.rows.push_back(
        {entry.meaning, std::isinf(entry.value) ? "infinite" : fmt::format("{:.5g}", entry.value)});
  table.rows.push_back({"swinging edge", swinging_name(point)});
  return plain_text(table);
}

void export_indices(const std::vector<IndexPoint>& points, double distance, const TextSink& sink) {
  CsvRows rows(sink);
  for (const IndexValue& entry : index_values({}, distance)) rows.add(entry.key);
  rows.add("swinging_edge");
  rows.end_row();
  for (const IndexPoint& point : points) {
    for (const IndexValue& entry : index_values(point, distance)) rows.add(entry.value);
    rows.add(swinging_name(point));
    rows.end_row();
  }
  rows.flush();
}

std::string indices_json(const std::vector<IndexPoint>& points, double distance) {
  Json all = Json::array();
  for (const IndexPoint& point : points) {
    Json& own = all.emplace_back();
    for (const IndexValue& entry : index_values(point, distance)) own[entry.key] = entry.value;
    own["swinging_edge"] = swinging_name(point);
  }
  return json_text(points.size() == 1 ? all.front() : all);
}

std::string prediction_text(const Grid& grid, const std::vector<Prediction>& predictions) {
  std::string text;
  for (const Prediction& prediction : predictions) {
    Table table{
        fmt::format("Time histories over the indices' prediction, less 1: {:g}% damping, {} structures, "
                    "{} analyses of each",
                    100 * prediction.damping, prediction.points.size(), prediction.samples),
        {"response", "bias", "rms of means", "rms of single analyses", "worst mean", "at"}};
    for (const PredictionError& error : prediction.errors)
      table.rows.push_back({predicted_responses[error.response], percent_text(error.bias),
                            percent_text(error.rms), percent_text(error.scatter), percent_text(error.worst),
                            coordinates_text(grid, prediction.points[error.worst_point])});
    text += (text.empty() ? "" : "\n") + plain_text(table);
    if (prediction.swinging_edge_share)
      text += fmt::format("The sign of Delta names the edge with the larger mean for {} of the structures.\n",
                          percent_text(*prediction.swinging_edge_share));
  }
  return text;
}

std::string prediction_json(const Grid& grid, const std::vector<Prediction>& predictions) {
  if (predictions.size() == 1) return json_text(one_prediction_json(grid, predictions.front()));
  Json json;
  for (const Prediction& prediction : predictions)
    json["dampings"].push_back(one_prediction_json(grid, prediction));
  return json_text(json);
}

}  // namespace eccentra
