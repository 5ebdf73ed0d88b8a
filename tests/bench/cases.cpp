#include "tests/bench/cases.hpp"

#include <fmt/format.h>
#include <fmt/os.h>

#include <array>
#include <cmath>
#include <numbers>
#include <random>
#include <vector>

namespace pfsddp::bench {
namespace {

constexpr int areas = 4;
constexpr std::array<double, areas> area_share{0.6, 0.16, 0.15, 0.09};

constexpr const char* grid_model = R"(param month = (t - 1) mod 12 + 1;
table areas[area] from "areas.csv";
set Area = keys(areas);
table units[unit] (area in Area) from "units.csv";
set Unit = keys(units);
param load[a in Area] = areas[a].load * (1 + abs(month - 7) / 100);
set Tier = 1..4;

var burn[u in Unit] in [0, units[u].capacity];
var shed[a in Area, Tier] in [0, load[a] / 4];
var bought[a in Area] in [0, areas[a].link];
var sold[a in Area] in [0, areas[a].link];
expr supply[a in Area] = sum(burn[u] for u in Unit if units[u].area == a)
    + sum(shed[a, k] for k in Tier) + bought[a] - sold[a];
constraint exchange: sum(bought[a] - sold[a] for a in Area) == 0;

minimize fuel: sum(units[u].price * burn[u] for u in Unit);
minimize shortage: sum(1400 * k * shed[a, k] for a in Area, k in Tier);
minimize wheeling: 0.001 * sum(bought[a] for a in Area);
)";

constexpr const char* four_area_model = R"(param months = 120;
stages months;
discount 0.99;
include "grid.sddp";
table rain[year, month] from "rain.csv";
random year in keys(rain, year) first 1;

state storage[a in Area] in [0, areas[a].storage_max] initial 0.3 * areas[a].storage_max;
var hydro[a in Area] in [0, 1.1 * areas[a].load];
var spill[Area] >= 0;
constraint water[a in Area]: storage[a] == prev(storage[a]) + rain[year, month][a] - hydro[a] - spill[a];
constraint power[a in Area]: hydro[a] + supply[a] == load[a];
)";

constexpr const char* plants_model = R"(include "grid.sddp";
table plants[plant] (area in Area) from "plants.csv";
set Plant = keys(plants);
set Dam = {p in Plant if plants[p].volume > 0};
table river[above in Plant, below in Plant] from "river.csv";
table rain[year, month] from "rain.csv";

state level[p in Dam] in [0, plants[p].volume] initial plants[p].volume / 2;
var release[p in Plant] in [0, plants[p].turbines];
var spill[Plant] >= 0;
var taken[p in Plant] in [0, plants[p].irrigation];

constraint water[p in Plant]:
    (if p in Dam then level[p] - prev(level[p]) else 0) + release[p] + spill[p] + taken[p]
    == rain[year, month][p] + sum(release[a] + spill[a] for (a, b) in keys(river) if b == p);
constraint power[a in Area]:
    sum(plants[p].yield * release[p] for p in Plant if plants[p].area == a) + supply[a] == load[a];

hard irrigate[p in Plant] weight 3: taken[p] >= plants[p].irrigation;
hard keep_flowing[p in Plant]: release[p] + spill[p] >= plants[p].least_flow;
hard keep_level[p in Dam] when plants[p].least_level > 0: level[p] >= plants[p].least_level;
)";

constexpr const char* history_model = R"(param months = 66;
param first_year = 2011;
stages months;
param year = first_year + floor((t - 1) / 12);
include "plants.sddp";
)";

constexpr const char* sampled_model = R"(param months = 12;
param years = 5;
stages months;
random year in (2017 - years)..2016 first 2011;
include "plants.sddp";
)";

// The standard distributions differ between libraries. The engine under them does not.
double uniform(std::mt19937_64& dice, double low, double high) {
  return low + (high - low) * static_cast<double>(dice() >> 11) * 0x1p-53;
}

// A month's inflow as a share of the mean: a wet season, the year's wetness, and noise.
double flow_share(std::mt19937_64& dice, int month, int area, double wetness) {
  const double season = 1 + 0.6 * std::cos((month - 2 - area * area) * std::numbers::pi / 6);
  return season * wetness * std::exp(uniform(dice, -0.35, 0.31));
}

Path write(const Path& path, std::string_view text) {
  fmt::output_file(path.string()).print("{}", text);
  return path;
}

void write_grid(const Path& folder, std::mt19937_64& dice, double load, int units) {
  std::filesystem::create_directories(folder);
  write(folder / "grid.sddp", grid_model);
  std::string text = "area,load,link,storage_max\n";
  for (int a = 0; a < areas; ++a) {
    text += fmt::format("A{},{:.0f},{:.0f},{:.0f}\n", a, load * area_share[a], load * (a == 0 ? 0.12 : 0.05),
                        load * area_share[a] * uniform(dice, 2, 5));
  }
  write(folder / "areas.csv", text);
  text = "unit,area,capacity,price\n";
  for (int u = 0; u < units; ++u) {
    const double capacity = 0.25 * load / units * uniform(dice, 0.2, 1.8);
    text += fmt::format("U{},A{},{:.1f},{:.2f}\n", u, u % 2 == 0 ? 0 : 1 + u % 3, capacity,
                        20 * std::exp(uniform(dice, 0, 3.9)));
  }
  write(folder / "units.csv", text);
}

// A column of rain.csv.
struct Catchment {
  std::string name{};
  int area = 0;
  double mean = 0;
};

void write_rain(const Path& folder, std::mt19937_64& dice, const std::vector<Catchment>& catchments,
                int first_year, int last_year) {
  std::string text = "year,month";
  for (const Catchment& catchment : catchments) text += ',' + catchment.name;
  for (int year = first_year; year <= last_year; ++year) {
    std::array<double, areas> wetness{};
    for (double& each : wetness) each = uniform(dice, 0.55, 1.45);
    for (int month = 1; month <= 12; ++month) {
      text += fmt::format("\n{},{}", year, month);
      for (const auto& [name, area, mean] : catchments) {
        text += fmt::format(",{:.2f}", mean * flow_share(dice, month, area, wetness[area]));
      }
    }
  }
  write(folder / "rain.csv", text + '\n');
}

}  // namespace

Cases cases_in(const Path& folder) {
  return {folder / "brazil-4area/model.sddp", folder / "brazil-2018/history.sddp",
          folder / "brazil-2018/sampled.sddp"};
}

Path write_four_area(const Path& folder, int outcomes) {
  constexpr double load = 72'000;
  std::mt19937_64 dice(1);
  write_grid(folder, dice, load, 95);
  std::vector<Catchment> catchments(areas);
  for (int a = 0; a < areas; ++a) catchments[a] = {fmt::format("A{}", a), a, 0.88 * load * area_share[a]};
  write_rain(folder, dice, catchments, 1, outcomes);
  return write(folder / "model.sddp", four_area_model);
}

Cases write_plants(const Path& folder, int plants) {
  constexpr int basin_size = 7;
  std::mt19937_64 dice(2);
  std::vector<Catchment> catchments;
  std::vector<double> arriving(plants);  // The mean flow, from a plant's own catchment and all above it.
  std::string table = "plant,area,volume,turbines,yield,irrigation,least_flow,least_level\n";
  std::string river = "above,below\n";
  double energy = 0;
  for (int p = 0; p < plants; ++p) {
    const int basin = p / basin_size;
    const int area = basin % 2 == 0 ? 0 : 1 + basin % 3;
    catchments.push_back({fmt::format("P{}", p), area, 30 * std::exp(uniform(dice, 0, 3))});
    const double flow = arriving[p] += catchments.back().mean;
    const int mouth = std::min(plants, (basin + 1) * basin_size) - 1;
    if (p < mouth) {
      const int below = std::min(mouth, p + 1 + static_cast<int>(dice() % 2));
      arriving[below] += flow;
      river += fmt::format("P{},P{}\n", p, below);
    }
    const bool dam = (p + 1) * 64 / 147 > p * 64 / 147;
    const double volume = dam ? flow * uniform(dice, 1, 6) : 0;
    const double yield = uniform(dice, 0.2, 0.9);
    // One plant in ten is asked for more than a dry season brings.
    const double least_flow = flow * (p % 10 == 0 ? 0.45 : uniform(dice, 0.05, 0.2));
    table += fmt::format("P{},A{},{:.1f},{:.1f},{:.3f},{:.2f},{:.1f},{:.1f}\n", p, area, volume, 1.6 * flow,
                         yield, 0.02 * catchments.back().mean, least_flow, p % 4 == 0 ? 0.2 * volume : 0);
    energy += yield * flow;
  }
  write_grid(folder, dice, 1.18 * energy, plants * 112 / 147);
  write_rain(folder, dice, catchments, 1931, 2016);
  write(folder / "plants.csv", table);
  write(folder / "river.csv", river);
  write(folder / "plants.sddp", plants_model);
  return {.history = write(folder / "history.sddp", history_model),
          .sampled = write(folder / "sampled.sddp", sampled_model)};
}

Path write_with_floor(const Path& model, const Path& four_area, const char* condition) {
  return write(model,
               fmt::format("include \"{}\";\n"
                           "hard reserve[a in Area] when {}: storage[a] >= 0.2 * areas[a].storage_max;\n",
                           std::filesystem::absolute(four_area).string(), condition));
}

Path write_with_risk(const Path& model, const Path& neutral) {
  return write(model, fmt::format("include \"{}\";\nrisk cvar(0.25, 0.35);\n",
                                  std::filesystem::absolute(neutral).string()));
}

}  // namespace pfsddp::bench
