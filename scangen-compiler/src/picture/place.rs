//! Gives each spot of some [`Layers`] its coordinates: the second half of Sugiyama's method.
//!
//! One axis runs *along* the layers' sequence, and the other *across* it. Which of them is
//! horizontal is left to the drawing.

use super::layers::{Layers, Spot};

/// The least distance between two spots of a layer, and between two layers.
const GAP_ACROSS: f64 = 14.0;
const GAP_ALONG: f64 = 18.0;
/// A link gets this share of its slant as more distance between its layers, so that it is not steep.
const GAP_PER_SLANT: f64 = 0.25;
/// How often each layer is moved towards its neighbours.
const ROUNDS: usize = 60;
/// Two states that are nearer than this to one line look wrong unless they are on it.
const NEARLY_LEVEL: f64 = 16.0;

/// The room that a spot needs around its centre.
#[derive(Clone, Copy, Default)]
pub(super) struct Room {
    /// Its whole length along the layers.
    pub along: f64,
    /// How far it reaches towards the spot before it in its layer.
    pub before: f64,
    /// How far it reaches towards the one after it.
    pub after: f64,
}

/// Where the spots are. Both axes start at 0.
pub(super) struct Placement {
    /// The middle of each layer.
    pub along: Vec<f64>,
    /// How thick each layer is.
    pub thickness: Vec<f64>,
    /// The centre of each spot.
    pub across: Vec<f64>,
    /// How far all of it reaches along the layers.
    pub length: f64,
    /// How far it reaches across them.
    pub breadth: f64,
}

pub(super) fn place(graph: &Layers, rooms: &[Room]) -> Placement {
    let across = across(graph, rooms);
    let (mut along, mut thickness, mut length) = (Vec::new(), Vec::new(), 0.0);
    for (index, layer) in graph.layers.iter().enumerate() {
        let slants = layer.iter().flat_map(|&spot| {
            let earlier = graph.links[spot]
                .iter()
                .filter(|&&other| graph.layer_of[other] < index);
            earlier
                .map(|&other| (across[spot] - across[other]).abs())
                .collect::<Vec<_>>()
        });
        if index > 0 {
            length += GAP_ALONG + GAP_PER_SLANT * largest(slants);
        }
        let thick = largest(layer.iter().map(|&spot| rooms[spot].along));
        along.push(length + thick / 2.0);
        thickness.push(thick);
        length += thick;
    }
    let breadth = largest(
        across
            .iter()
            .zip(rooms)
            .map(|(centre, room)| centre + room.after),
    );
    Placement {
        along,
        thickness,
        across,
        length,
        breadth,
    }
}

/// The largest of `values`, or 0.
pub(super) fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, f64::max)
}

/// Treats each link as a spring, and lets one layer at a time come to rest.
fn across(graph: &Layers, rooms: &[Room]) -> Vec<f64> {
    let springs = springs(graph);
    let mut across = vec![0.0; rooms.len()];
    for _ in 0..ROUNDS {
        for layer in graph.layers.iter().chain(graph.layers.iter().rev()) {
            let wish = |&spot: &Spot| {
                // The tiny weight holds a spot that has no links.
                let weight = springs[spot].iter().map(|(_, weight)| weight).sum::<f64>() + 1e-9;
                let pull: f64 = springs[spot]
                    .iter()
                    .map(|&(other, weight)| across[other] * weight)
                    .sum();
                Wish {
                    centre: pull / weight,
                    weight,
                }
            };
            let wishes: Vec<Wish> = layer.iter().map(wish).collect();
            let rooms: Vec<Room> = layer.iter().map(|&spot| rooms[spot]).collect();
            for (&spot, centre) in layer.iter().zip(spread(&wishes, &rooms)) {
                across[spot] = centre;
            }
        }
    }
    straighten(graph, rooms, &mut across);
    let edges = across
        .iter()
        .zip(rooms)
        .map(|(centre, room)| centre - room.before);
    let first = edges.fold(f64::MAX, f64::min);
    across.iter().map(|centre| centre - first).collect()
}

/// Springs leave lines a little crooked. This puts states in line, and then the bends of each edge.
fn straighten(graph: &Layers, rooms: &[Room], across: &mut [f64]) {
    let mut routes: Vec<&Vec<Spot>> = graph.routes.iter().collect();
    routes.sort_by_key(|route| (route.len(), graph.layer_of[route[0]]));
    for route in routes.iter().filter(|route| route.len() == 3) {
        let mut ends = [route[0], route[2]];
        ends.sort_by_key(|&spot| graph.layer_of[spot]);
        let (level, (least, most)) = (across[ends[0]], freedom(graph, rooms, across, &ends[1..]));
        if (across[ends[1]] - level).abs() < NEARLY_LEVEL && (least..=most).contains(&level) {
            across[ends[1]] = level;
        }
    }
    // Short edges run nearest to the states, so they go first, and push the longer ones aside.
    for route in &routes {
        let bends = &route[1..route.len() - 1];
        let (least, most) = freedom(graph, rooms, across, bends);
        let wish = f64::midpoint(across[route[0]], across[route[route.len() - 1]]);
        let level = if least <= most {
            wish.clamp(least, most)
        } else if least - most > NEARLY_LEVEL {
            continue;
        } else if least > wish {
            least
        } else {
            most
        };
        bends
            .iter()
            .for_each(|&bend| shove(graph, rooms, across, bend, level));
    }
}

/// Moves `spot` to `level`, and its neighbours as far as they have to.
fn shove(graph: &Layers, rooms: &[Room], across: &mut [f64], spot: Spot, level: f64) {
    let layer = &graph.layers[graph.layer_of[spot]];
    let place = layer.iter().take_while(|&&other| other != spot).count();
    across[spot] = level;
    for pair in layer[place..].windows(2) {
        across[pair[1]] = across[pair[1]].max(across[pair[0]] + distance(rooms, pair));
    }
    for pair in layer[..=place].windows(2).rev() {
        across[pair[0]] = across[pair[0]].min(across[pair[1]] - distance(rooms, pair));
    }
}

/// The least distance between the centres of two neighbours. It is a hair less than springs keep,
/// so that rounding never rules out where they are.
fn distance(rooms: &[Room], pair: &[Spot]) -> f64 {
    rooms[pair[0]].after + GAP_ACROSS - 0.1 + rooms[pair[1]].before
}

/// The least and the most at which all of `spots` could stand, with their neighbours where they are.
fn freedom(graph: &Layers, rooms: &[Room], across: &[f64], spots: &[Spot]) -> (f64, f64) {
    let (mut least, mut most) = (f64::MIN, f64::MAX);
    for &spot in spots {
        for pair in graph.layers[graph.layer_of[spot]].windows(2) {
            let distance = distance(rooms, pair);
            if pair[1] == spot {
                least = least.max(across[pair[0]] + distance);
            } else if pair[0] == spot {
                most = most.min(across[pair[1]] - distance);
            }
        }
    }
    (least, most)
}

/// For each spot, its neighbours and how hard they pull. The ends of a long edge hardly do, so it
/// is that edge which gives way, and a chain of states stays straight.
fn springs(graph: &Layers) -> Vec<Vec<(Spot, f64)>> {
    let mut springs = vec![Vec::new(); graph.links.len()];
    for route in &graph.routes {
        for (index, pair) in route.windows(2).enumerate() {
            let is_end = index == 0 || index + 2 == route.len();
            let weight = if route.len() > 3 && is_end { 0.02 } else { 1.0 };
            springs[pair[0]].push((pair[1], weight));
            springs[pair[1]].push((pair[0], weight));
        }
    }
    springs
}

/// Where a spot would like to be, and how much that counts.
#[derive(Clone, Copy)]
struct Wish {
    centre: f64,
    weight: f64,
}

/// The centres nearest to the wishes, in the same order and with room for each. Spots that would
/// overlap are pooled, and move as one to their weighted mean.
fn spread(wishes: &[Wish], rooms: &[Room]) -> Vec<f64> {
    // Where each spot would be if all were packed tight. The rest works with shifts from there.
    let mut packed = vec![0.0];
    for pair in rooms.windows(2) {
        packed.push(packed[packed.len() - 1] + pair[0].after + GAP_ACROSS + pair[1].before);
    }
    let mut pools: Vec<(Wish, usize)> = Vec::new();
    for (wish, packed) in wishes.iter().zip(&packed) {
        let (mut pool, mut count) = (
            Wish {
                centre: wish.centre - packed,
                ..*wish
            },
            1,
        );
        while let Some(&(last, members)) =
            pools.last().filter(|(last, _)| last.centre > pool.centre)
        {
            let weight = last.weight + pool.weight;
            let centre = (last.centre * last.weight + pool.centre * pool.weight) / weight;
            (pool, count) = (Wish { centre, weight }, count + members);
            pools.pop();
        }
        pools.push((pool, count));
    }
    let shifts = pools
        .iter()
        .flat_map(|&(pool, count)| std::iter::repeat_n(pool.centre, count));
    shifts
        .zip(packed)
        .map(|(shift, packed)| shift + packed)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spots_that_want_one_place_share_the_distance() {
        let wishes = [0.0, 0.0, 100.0].map(|centre| Wish {
            centre,
            weight: 1.0,
        });
        let room = Room {
            along: 0.0,
            before: 3.0,
            after: 3.0,
        };
        assert_eq!(spread(&wishes, &[room; 3]), [-10.0, 10.0, 100.0]);
    }
}
