//! Puts a graph into layers, in an order in which few edges cross: the first half of Sugiyama's
//! method. [`place`](super::place) is the second.
//!
//! States stand in the even layers. An edge gets a *bend* in each layer that it crosses, and its
//! caption rides on the middle one. So `0 -a-> 1 -b-> 2` with a move back from 2 to 0 becomes:
//!
//! ```text
//! layer 0    1      2       3      4
//!       0 -- a ---- 1 ----- b ---- 2
//!        \-- bend - caption - bend -/
//! ```
//!
//! A caption takes room in its layer just as a state does, so nothing is ever printed over it.

use std::collections::VecDeque;

/// How often the layers are sorted. More sweeps seldom find a better order.
const SWEEPS: usize = 16;

/// A state or a bend. The states come first, under their own numbers.
pub(super) type Spot = usize;

/// A graph whose every link joins two layers that are next to each other.
pub(super) struct Layers {
    /// The spots of each layer, in order.
    pub layers: Vec<Vec<Spot>>,
    /// For each spot, its layer.
    pub layer_of: Vec<usize>,
    /// For each spot, those that it is linked to.
    pub links: Vec<Vec<Spot>>,
    /// For each edge, the spots from its source to its target. Their number is odd.
    pub routes: Vec<Vec<Spot>>,
}

impl Layers {
    /// No edge may lead from a state to itself. The `roots` come as early as they can.
    pub fn new(states: usize, roots: &[Spot], edges: &[(Spot, Spot)]) -> Layers {
        let mut graph = Layers {
            layers: Vec::new(),
            layer_of: layers_of_states(states, roots, edges),
            links: vec![Vec::new(); states],
            routes: Vec::new(),
        };
        for &(from, to) in edges {
            graph.add_route(from, to);
        }
        graph.layers = vec![Vec::new(); graph.layer_of.iter().max().map_or(0, |last| last + 1)];
        for (spot, &layer) in graph.layer_of.iter().enumerate() {
            graph.layers[layer].push(spot);
        }
        graph.untangle();
        graph
    }

    fn add_route(&mut self, from: Spot, to: Spot) {
        let (first, last) = (self.layer_of[from], self.layer_of[to]);
        let mut route = vec![from];
        for step in 1..first.abs_diff(last) {
            route.push(self.layer_of.len());
            self.layer_of.push(if first < last {
                first + step
            } else {
                first - step
            });
            self.links.push(Vec::new());
        }
        route.push(to);
        for pair in route.windows(2) {
            self.links[pair[0]].push(pair[1]);
            self.links[pair[1]].push(pair[0]);
        }
        self.routes.push(route);
    }

    /// Sweeps back and forth, sorts each layer by the one before, and keeps the best order seen.
    fn untangle(&mut self) {
        let mut places = vec![0; self.layer_of.len()];
        self.layers
            .iter()
            .for_each(|layer| note_places(layer, &mut places));
        let mut best = (usize::MAX, Vec::new());
        for sweep in 0..SWEEPS {
            let mut order: Vec<usize> = (0..self.layers.len()).collect();
            if sweep % 2 == 1 {
                order.reverse();
            }
            for pair in order.windows(2) {
                self.sort_by_neighbours(pair[1], pair[0], &mut places);
            }
            self.swap_neighbours(&mut places);
            let crossings = self.crossings(&places);
            if crossings < best.0 {
                best = (crossings, self.layers.clone());
            }
            if crossings == 0 {
                break;
            }
        }
        self.layers = best.1;
    }

    /// Sorts a layer by the mean place of each spot's neighbours in the layer `fixed`.
    fn sort_by_neighbours(&mut self, layer: usize, fixed: usize, places: &mut [usize]) {
        let mean = |spot: Spot| {
            let neighbours = self.links[spot]
                .iter()
                .filter(|&&other| self.layer_of[other] == fixed);
            match neighbours.clone().count() {
                0 => places[spot] as f64,
                count => neighbours.map(|&other| places[other] as f64).sum::<f64>() / count as f64,
            }
        };
        self.layers[layer].sort_by(|&a, &b| mean(a).total_cmp(&mean(b)));
        note_places(&self.layers[layer], places);
    }

    /// Swaps two spots that stand side by side, wherever that saves a crossing.
    fn swap_neighbours(&mut self, places: &mut [usize]) {
        for layer in 0..self.layers.len() {
            for place in 1..self.layers[layer].len() {
                let (a, b) = (self.layers[layer][place - 1], self.layers[layer][place]);
                if self.crossings_of(b, a, places) < self.crossings_of(a, b, places) {
                    self.layers[layer].swap(place - 1, place);
                    places.swap(a, b);
                }
            }
        }
    }

    /// How often the links of two spots of a layer cross, if `first` stands before `second`.
    fn crossings_of(&self, first: Spot, second: Spot, places: &[usize]) -> usize {
        let pairs = self.links[first]
            .iter()
            .flat_map(|&a| self.links[second].iter().map(move |&b| (a, b)));
        pairs
            .filter(|&(a, b)| self.layer_of[a] == self.layer_of[b] && places[a] > places[b])
            .count()
    }

    fn crossings(&self, places: &[usize]) -> usize {
        let mut count = 0;
        for layer in &self.layers {
            for (place, &first) in layer.iter().enumerate() {
                for &second in &layer[place + 1..] {
                    count += self.crossings_of(first, second, places);
                }
            }
        }
        count
    }
}

fn note_places(layer: &[Spot], places: &mut [usize]) {
    for (place, &spot) in layer.iter().enumerate() {
        places[spot] = place;
    }
}

/// Of two states that an edge joins, the one that a search from the roots finds later stands in a
/// later layer. So the shortest way to each state runs forwards.
fn layers_of_states(states: usize, roots: &[Spot], edges: &[(Spot, Spot)]) -> Vec<usize> {
    let mut layers: Vec<Option<usize>> = vec![None; states];
    let mut queue: VecDeque<Spot> = roots.iter().copied().collect();
    while let Some(state) = queue
        .pop_front()
        .or_else(|| layers.iter().position(Option::is_none))
    {
        if layers[state].is_some() {
            continue;
        }
        let mut layer = 0;
        for &(from, to) in edges
            .iter()
            .filter(|&&(from, to)| from == state || to == state)
        {
            if let Some(earlier) = layers[from].or(layers[to]) {
                layer = layer.max(earlier + 2);
            } else if from == state {
                queue.push_back(to);
            }
        }
        layers[state] = Some(layer);
    }
    layers.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edge_has_a_bend_in_each_layer_that_it_crosses() {
        let graph = Layers::new(3, &[0], &[(0, 1), (1, 2), (2, 0)]);
        assert_eq!(graph.layer_of[..3], [0, 2, 4]);
        let back: Vec<usize> = graph.routes[2]
            .iter()
            .map(|&spot| graph.layer_of[spot])
            .collect();
        assert_eq!(back, [4, 3, 2, 1, 0]);
    }

    #[test]
    fn branches_do_not_cross() {
        let graph = Layers::new(5, &[0], &[(0, 1), (0, 2), (2, 3), (1, 4)]);
        assert_eq!(
            (&graph.layers[2], &graph.layers[4]),
            (&vec![1, 2], &vec![4, 3])
        );
    }
}
