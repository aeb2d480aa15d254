// Something for a C++ compiler and a formatter to do: shortest routes between named places.
#include <algorithm>
#include <iostream>
#include <map>
#include <optional>
#include <queue>
#include <string>
#include <unordered_map>
#include <vector>

class Atlas
{
  public:
    void connect(const std::string &from, const std::string &to, double length)
    {
        roads_[from].push_back({to, length});
        roads_[to].push_back({from, length});
    }

    std::optional<std::vector<std::string>> route(const std::string &from, const std::string &to)
    {
        using Step = std::tuple<double, std::string, std::string>;
        std::priority_queue<Step, std::vector<Step>, std::greater<>> frontier;
        std::map<std::string, std::string> came_from;
        for (frontier.emplace(0, from, from); !frontier.empty();) {
            auto [distance, place, before] = frontier.top();
            frontier.pop();
            if (!came_from.emplace(place, before).second)
                continue;
            for (const auto &[next, length] : roads_[place])
                frontier.emplace(distance + length, next, place);
        }
        if (!came_from.count(to))
            return std::nullopt;
        std::vector<std::string> places{to};
        while (places.back() != from)
            places.push_back(came_from.at(places.back()));
        std::reverse(places.begin(), places.end());
        return places;
    }

  private:
    std::unordered_map<std::string, std::vector<std::pair<std::string, double>>> roads_;
};

int main(int argc, char **argv)
{
    Atlas atlas;
    std::string from, to;
    for (double length; std::cin >> from >> to >> length;)
        atlas.connect(from, to, length);
    for (int i = 1; i + 1 < argc; i += 2)
        for (const auto &place : atlas.route(argv[i], argv[i + 1]).value_or(std::vector{from}))
            std::cout << place << '\n';
}
