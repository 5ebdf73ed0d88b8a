// Writes the tables of national_grid.sddp:  generate_national_grid FOLDER [SEED]
//
// Every platform gives the same bytes: the dice are a fully specified engine, no two are thrown in one
// expression, and the arithmetic is + - * / alone.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace {

constexpr int months = 66;
constexpr int thermal_plants = 109;
constexpr int renewable_plants = 32;
constexpr int navigable_dams = 26;  // Those with the most water.
constexpr int must_run_dams = 36;   // Those with the most energy.

// Months count from 0 here.
constexpr int drought_begins = 28;
constexpr int drought_ends = 46;

// Demand, and the capacities, against the energy of the mean inflow.
constexpr double demand_over_hydro = 1.3;
constexpr double thermal_over_demand = 0.3;
constexpr double renewable_over_demand = 0.4;

// From the wettest month on. The mean is 1.
constexpr std::array rain_by_month{1.75, 1.65, 1.3, 0.9, 0.65, 0.5, 0.42, 0.43, 0.55, 0.85, 1.35, 1.65};

struct Area {
  const char* name;
  double share;       // Of the demand.
  double link;        // What one of its lines carries, as a share of the country's demand.
  int wettest_month;  // From 0.
  double drought;     // The share of the inflow that remains.
};

constexpr std::array<Area, 4> areas{{{"Centre", 0.52, 0.14, 1, 0.62},
                                     {"South", 0.2, 0.1, 7, 0.85},
                                     {"Coast", 0.17, 0.07, 2, 0.55},
                                     {"North", 0.11, 0.12, 3, 0.75}}};

struct River {
  const char* name;
  int area;
  int dams;
};

constexpr std::array<River, 12> rivers{{{"Alder", 0, 11},
                                        {"Birch", 0, 10},
                                        {"Cedar", 0, 8},
                                        {"Elm", 0, 6},
                                        {"Fir", 0, 4},
                                        {"Hazel", 1, 7},
                                        {"Larch", 1, 5},
                                        {"Maple", 1, 3},
                                        {"Oak", 2, 6},
                                        {"Pine", 2, 3},
                                        {"Rowan", 3, 8},
                                        {"Willow", 3, 4}}};

struct Fuel {
  const char* name;
  int plants;  // Of every 10.
  double size;
  double least_price, most_price;
};

constexpr std::array<Fuel, 4> fuels{{{"coal", 2, 1.6, 25, 50},
                                     {"gas", 4, 1.2, 55, 130},
                                     {"biomass", 1, 0.4, 35, 70},
                                     {"oil", 3, 0.53, 160, 340}}};

class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double between(double least, double most) {
    return least + (most - least) * (static_cast<double>(engine_()) / 4294967296.0);
  }
  bool chance(double probability) { return between(0, 1) < probability; }

 private:
  std::mt19937 engine_;
};

struct Dam {
  std::string name{};
  const River* river = nullptr;
  std::string below = "sea";
  double catchment = 0;  // The mean inflow from its own land.
  double flow = 0;       // With that of all the dams above it.
  double yield = 0;

  [[nodiscard]] double energy() const { return flow * yield; }
};

double rain(const Area& area, int month) {
  return rain_by_month[(month + 12 - area.wettest_month) % 12];
}

// A dam flows into the next of its river, or, as a tributary, into the one after that.
std::vector<Dam> lay_out_dams(Dice& dice) {
  std::vector<Dam> dams;
  for (const River& river : rivers) {
    std::vector<Dam> cascade(river.dams);
    for (int k = 0; k < river.dams; ++k) cascade[k] = {fmt::format("{}{}", river.name, k + 1), &river};
    for (int k = 0; k < river.dams; ++k) {
      Dam& dam = cascade[k];
      const double breadth = dice.between(10, 38);
      dam.catchment = breadth * breadth;
      dam.flow += dam.catchment;
      dam.yield = dice.between(0.06, 0.26);
      const int below = std::min(river.dams - 1, k + (dice.chance(0.3) ? 2 : 1));
      if (below == k) continue;
      dam.below = cascade[below].name;
      cascade[below].flow += dam.flow;
    }
    dams.insert(dams.end(), cascade.begin(), cascade.end());
  }
  return dams;
}

template <class Size>
bool is_among_largest(const Dam& dam, const std::vector<Dam>& dams, int number, Size size) {
  const auto is_larger = [&](const Dam& other) { return std::invoke(size, other) > std::invoke(size, dam); };
  return std::ranges::count_if(dams, is_larger) < number;
}

// A licence is a share of the mean flow, whatever the reservoir can store. That is why a few cannot be kept.
std::string dams_table(Dice& dice, const std::vector<Dam>& dams) {
  std::string text =
      "dam,river,area,below,catchment,capacity,turbines,yield,min_outflow,max_outflow,water_supply,fish_pass,"
      "navigation,min_turbined\n";
  for (const Dam& dam : dams) {
    const double months_stored = dice.chance(0.4) ? dice.between(2, 7) : dice.between(0.2, 0.9);
    const double turbines = dice.between(1.3, 1.8);
    const double min_outflow = dice.between(0.25, 0.5);
    const double max_outflow = dice.between(2.6, 3.4);
    const double water_supply = dice.between(0.005, 0.03);
    const double fish_pass = dice.between(0.005, 0.02);
    const double navigation = is_among_largest(dam, dams, navigable_dams, &Dam::flow) ? 0.45 : 0;
    const double min_turbined = is_among_largest(dam, dams, must_run_dams, &Dam::energy) ? 0.18 : 0;
    text += fmt::format("{},{},{},{},{:.0f},{:.0f},{:.0f},{:.3f},{:.0f},{:.0f},{:.1f},{:.1f},{:.0f},{:.0f}\n",
                        dam.name, dam.river->name, areas[dam.river->area].name, dam.below, dam.catchment,
                        months_stored * dam.flow, turbines * dam.flow, dam.yield, min_outflow * dam.flow,
                        max_outflow * dam.flow, water_supply * dam.catchment, fish_pass * dam.flow,
                        navigation * dam.flow, min_turbined * dam.flow);
  }
  return text;
}

// The season, times an anomaly of the area that fades slowly, times the river's own noise.
std::string inflow_table(Dice& dice) {
  std::string text = "stage";
  for (const River& river : rivers) text += fmt::format(",{}", river.name);
  std::array<double, areas.size()> anomaly{};
  for (int month = 0; month < months; ++month) {
    for (double& each : anomaly) each = 0.75 * each + dice.between(-0.15, 0.15);
    text += fmt::format("\n{}", month + 1);
    for (const River& river : rivers) {
      const Area& area = areas[river.area];
      const double spell = month >= drought_begins && month < drought_ends ? area.drought : 1;
      const double noise = dice.between(0.88, 1.12);
      text += fmt::format(",{:.2f}", rain(area, month) * spell * (1 + anomaly[river.area]) * noise);
    }
  }
  return text + '\n';
}

std::string areas_table(double demand) {
  std::string text = "area,demand,link\n";
  for (const Area& area : areas) {
    text += fmt::format("{},{:.0f},{:.0f}\n", area.name, area.share * demand, area.link * demand);
  }
  return text;
}

// The wet season is the hot one. The dry one has more wind and sun.
std::string seasons_table() {
  std::string text = "area,month,rain,demand,wind,solar\n";
  for (const Area& area : areas) {
    for (int month = 0; month < 12; ++month) {
      const double wet = rain(area, month);
      text += fmt::format("{},{},{:.2f},{:.3f},{:.3f},{:.3f}\n", area.name, month + 1, wet, 0.94 + 0.06 * wet,
                          0.56 - 0.16 * wet, 0.29 - 0.05 * wet);
    }
  }
  return text;
}

// Plants are as likely to be in an area as demand is.
const char* site(Dice& dice) {
  double spot = dice.between(0, 1);
  for (const Area& area : areas) {
    spot -= area.share;
    if (spot < 0) return area.name;
  }
  return areas.back().name;
}

std::string thermal_table(Dice& dice, double demand) {
  std::vector<const Fuel*> mix;
  for (const Fuel& fuel : fuels) mix.insert(mix.end(), fuel.plants, &fuel);
  std::string text = "plant,area,capacity,price\n";
  for (int plant = 0; plant < thermal_plants; ++plant) {
    const Fuel& fuel = *mix[plant % mix.size()];
    const char* area = site(dice);
    const double capacity =
        fuel.size * dice.between(0.4, 1.6) * thermal_over_demand * demand / thermal_plants;
    text += fmt::format("{}{},{},{:.0f},{:.1f}\n", fuel.name, plant + 1, area, capacity,
                        dice.between(fuel.least_price, fuel.most_price));
  }
  return text;
}

std::string renewable_table(Dice& dice, double demand) {
  std::string text = "plant,area,kind,capacity\n";
  for (int plant = 0; plant < renewable_plants; ++plant) {
    const char* area = site(dice);
    text += fmt::format("{0}{1},{2},{0},{3:.0f}\n", plant % 3 == 2 ? "solar" : "wind", plant + 1, area,
                        dice.between(0.5, 1.5) * renewable_over_demand * demand / renewable_plants);
  }
  return text;
}

// By file name.
std::vector<std::pair<std::string, std::string>> make_tables(unsigned seed) {
  Dice dice(seed);
  const std::vector<Dam> dams = lay_out_dams(dice);
  double demand = 0;
  for (const Dam& dam : dams) demand += demand_over_hydro * dam.energy();
  // The members of a braced list are evaluated in order.
  return {{"dams.csv", dams_table(dice, dams)},         {"inflow.csv", inflow_table(dice)},
          {"thermal.csv", thermal_table(dice, demand)}, {"renewable.csv", renewable_table(dice, demand)},
          {"areas.csv", areas_table(demand)},           {"seasons.csv", seasons_table()}};
}

bool write_by_rename(const std::filesystem::path& path, const std::string& text) {
  const std::filesystem::path draft = path.string() + ".draft";
  std::ofstream file(draft, std::ios::binary);
  file << text;
  file.close();
  std::error_code error;
  if (file) std::filesystem::rename(draft, path, error);
  if (file && !error) return true;
  std::filesystem::remove(draft, error);
  return false;
}

bool read_seed(const std::string& text, unsigned& seed) {
  const char* end = text.data() + text.size();
  const std::from_chars_result read = std::from_chars(text.data(), end, seed);
  return read.ec == std::errc{} && read.ptr == end;
}

}  // namespace

int main(int argc, char** argv) {
  unsigned seed = 1;
  if (argc < 2 || argc > 3 || argv[1][0] == '-' || (argc == 3 && !read_seed(argv[2], seed))) {
    std::fputs("usage: generate_national_grid FOLDER [SEED]\nSEED is a whole number, by default 1.\n",
               stderr);
    return 2;
  }
  const std::filesystem::path folder = argv[1];
  std::error_code ignored;  // The first write tells.
  std::filesystem::create_directories(folder, ignored);
  for (const auto& [name, text] : make_tables(seed)) {
    if (write_by_rename(folder / name, text)) continue;
    std::fprintf(stderr, "error: cannot write %s\n", (folder / name).c_str());
    return 1;
  }
  return 0;
}
