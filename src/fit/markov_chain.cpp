#include "fit/markov_chain.hpp"

#include <algorithm>
#include <numeric>

#include "data/label.hpp"
#include "fit/catalogue.hpp"
#include "fit/random.hpp"

namespace pfsddp::fit {
namespace {

constexpr int unobserved = -1;

// Squared, over the sites that have a value.
double distance_between(const Vector& point, const Vector& centre) {
  double sum = 0;
  for (std::size_t site = 0; site < point.size(); ++site) {
    const double difference = point[site] - centre[site];
    if (!is_gap(difference)) sum += difference * difference;
  }
  return sum;
}

int nearest_centre(const Vector& point, const Matrix& centres) {
  const auto distance = [&](const Vector& centre) { return distance_between(point, centre); };
  return static_cast<int>(std::ranges::min_element(centres, {}, distance) - centres.begin());
}

// The k-means++ start of Arthur and Vassilvitskii. It ends early when every point is a centre.
Matrix spread_centres(const Matrix& points, int wanted, Random& random) {
  Matrix centres{points[random.below(count(points))]};
  Vector distances(points.size(), std::numeric_limits<double>::infinity());
  while (count(centres) < wanted) {
    for (int k = 0; k < count(points); ++k)
      distances[k] = std::min(distances[k], distance_between(points[k], centres.back()));
    if (std::ranges::max(distances) == 0) break;
    centres.push_back(points[random.weighted(distances)]);
  }
  return centres;
}

// Lloyd's iteration. Returns the sum of the squared distances. A centre that loses all its points is dropped.
double settle_centres(const Matrix& points, Matrix& centres) {
  constexpr int most_rounds = 100;
  double spread = 0;
  for (int round = 0; round < most_rounds; ++round) {
    Matrix means(centres.size(), Vector(points.front().size()));
    std::vector<int> members(centres.size());
    spread = 0;
    for (const Vector& point : points) {
      const int nearest = nearest_centre(point, centres);
      spread += distance_between(point, centres[nearest]);
      ++members[nearest];
      for (int site = 0; site < count(point); ++site)
        means[nearest][site] += (point[site] - means[nearest][site]) / members[nearest];
    }
    for (int k = count(members) - 1; k >= 0; --k) {
      if (members[k] == 0) means.erase(means.begin() + k);
    }
    if (means == centres) break;
    centres = std::move(means);
  }
  return spread;
}

Matrix cluster_centres(const Matrix& points, int wanted, Random& random) {
  constexpr int starts = 10;
  Matrix best;
  double least_spread = 0;
  for (int start = 0; start < starts; ++start) {
    Matrix centres = spread_centres(points, wanted, random);
    const double spread = settle_centres(points, centres);
    if (start > 0 && spread >= least_spread) continue;
    best = std::move(centres);
    least_spread = spread;
  }
  std::ranges::stable_sort(
      best, {}, [](const Vector& centre) { return std::accumulate(centre.begin(), centre.end(), 0.0); });
  return best;
}

// The steps of one season, in all paths, at which some site has a value.
struct SeasonRows {
  std::vector<std::pair<int, int>> places{};  // The path and the step.
  Matrix values{};
  Matrix points{};  // The same, standardized.
};

SeasonRows season_rows(const History& history, const SeasonalMoments& moments, int season) {
  SeasonRows rows;
  for (int path = 0; path < count(history.paths); ++path) {
    for (int step = season; step < history.paths[path].steps(); step += history.period) {
      Vector row = history.paths[path].at(step);
      if (std::ranges::all_of(row, is_gap)) continue;
      rows.places.emplace_back(path, step);
      rows.values.push_back(row);
      for (int site = 0; site < count(row); ++site) row[site] = moments[site][season].standardized(row[site]);
      rows.points.push_back(std::move(row));
    }
  }
  return rows;
}

// Rows with gaps do not place the centres, but join the nearest and count in its levels.
void add_states(const SeasonRows& rows, const Request& request, MarkovChain& chain, DiagnosticLog& log) {
  Matrix whole = rows.points;
  std::erase_if(whole, [](const Vector& point) { return std::ranges::any_of(point, is_gap); });
  const int season = count(chain.seasons);
  if (whole.empty()) refuse(log, diagnose(flaw::few_rows, {}, season + 1));
  Random random(request.seed, season + 1);
  Matrix centres = cluster_centres(whole, request.states.value(), random);
  // Only an iteration that was cut short can leave a centre that is nearest to no point.
  std::vector<bool> is_used(centres.size());
  for (const Vector& point : whole) is_used[nearest_centre(point, centres)] = true;
  for (int k = count(centres) - 1; k >= 0; --k) {
    if (!is_used[k]) centres.erase(centres.begin() + k);
  }

  const int sites = count(whole.front());
  std::vector<Matrix> members(centres.size(), Matrix(sites));
  for (int k = 0; k < count(rows.points); ++k) {
    const int state = nearest_centre(rows.points[k], centres);
    chain.visited[rows.places[k].first][rows.places[k].second] = state;
    for (int site = 0; site < sites; ++site) members[state][site].push_back(rows.values[k][site]);
  }
  ChainSeason& states = chain.seasons.emplace_back();
  for (const Matrix& by_site : members) {
    states.shares.push_back(as_written(1.0 * count(by_site.front()) / count(rows.points)));
    Vector& levels = states.levels.emplace_back();
    for (const Vector& values : by_site) levels.push_back(as_written(moments_of(values).mean));
  }
}

void add_transitions(MarkovChain& chain) {
  const int period = count(chain.seasons);
  for (int season = 0; season < period; ++season) {
    ChainSeason& entered = chain.seasons[season];
    entered.transitions.assign(chain.seasons[season_before(season, 1, period)].shares.size(),
                               Vector(entered.shares.size()));
  }
  for (const std::vector<int>& states : chain.visited) {
    for (int step = 1; step < count(states); ++step) {
      if (states[step - 1] != unobserved && states[step] != unobserved)
        ++chain.seasons[step % chain.seasons.size()].transitions[states[step - 1]][states[step]];
    }
  }
  for (ChainSeason& season : chain.seasons) {
    for (Vector& row : season.transitions) {
      const double total = std::accumulate(row.begin(), row.end(), 0.0);
      for (int to = 0; to < count(row); ++to)
        row[to] = total > 0 ? as_written(row[to] / total) : season.shares[to];
    }
  }
}

void bridge_gaps(MarkovChain& chain) {
  for (std::vector<int>& states : chain.visited) {
    for (int step = 0; step < count(states); ++step) {
      if (states[step] != unobserved) continue;
      const ChainSeason& season = chain.seasons[step % count(chain.seasons)];
      const Vector& chances = step == 0 ? season.shares : season.transitions[states[step - 1]];
      states[step] = static_cast<int>(std::ranges::max_element(chances) - chances.begin());
    }
  }
}

}  // namespace

MarkovChain fit_markov_chain(const History& history, const SeasonalMoments& moments, const Request& request,
                             DiagnosticLog& log) {
  MarkovChain chain;
  int longest = 0;
  for (const Path& path : history.paths) longest = std::max(longest, path.steps());
  chain.visited.assign(history.paths.size(), std::vector<int>(longest, unobserved));
  int short_seasons = 0;
  for (int season = 0; season < history.period; ++season) {
    add_states(season_rows(history, moments, season), request, chain, log);
    const int states = count(chain.seasons.back().shares);
    const bool is_common_start = season == 0 && states == 1 && count(history.paths) > 1;
    if (states < request.states && !is_common_start) ++short_seasons;
  }
  if (short_seasons > 0) {
    log.add(diagnose(flaw::fewer_states, {}, counted(short_seasons, "season has", "seasons have"),
                     request.states.value()));
  }
  add_transitions(chain);
  bridge_gaps(chain);
  return chain;
}

}  // namespace pfsddp::fit
