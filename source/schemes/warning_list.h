#pragma once

#include <algorithm>
#include <memory>
#include <string>
#include <vector>

namespace eave {

/// Sentences for the user, of which only the first on each topic is kept. All ranks add the same.
class WarningList {
public:
  /// An empty text adds nothing.
  void add(const std::string &topic, const std::string &text) {
    if (text.empty() || has(topic))
      return;
    topics.push_back(topic);
    sentences.push_back(prefix + text);
  }

  bool has(const std::string &topic) const {
    return std::find(topics.begin(), topics.end(), topic) != topics.end();
  }

  const std::vector<std::string> &texts() const { return sentences; }

  /// Goes before the texts that are added from now on.
  std::string prefix;

private:
  std::vector<std::string> topics, sentences;
};

struct Water;

/// A time at which data are taken, and the water of a Flow then. Null stands for WaterModel::first.
struct Instant {
  double time;
  std::shared_ptr<const Water> water;
};

/// The same, and where to say what is amiss with the data.
struct Moment {
  double time;
  WarningList &warnings;
  std::shared_ptr<const Water> water = {};

  Instant instant() const { return {time, water}; }
};

} // namespace eave
