//! Writes the sections of the fused automaton.

use scangen_runtime::__internal::{
    ActionId, Cell, ClassId, Cut, FusedSettings, Guesses, Label, MIXED_CLASS, Row, Section, WayOut,
};

use super::labels::Labels;
use super::pairs;
use super::sections::Sections;
use crate::Compiled;
use crate::fuse::{Fused, FusedId, Shortcuts, fuse};
use crate::limits::Limit;
use crate::sort::sort_by_number;
use crate::spec::Spec;

/// Writes nothing if the scanner is too large. It then runs on the plain loop.
pub(super) fn write(sections: &mut Sections, spec: &Spec, compiled: &Compiled, ids: &[ActionId]) {
    let classes = &compiled.classes;
    let width = classes.list.len() + Row::EXTRA_WORDS;
    let most_cells = Cell::LIMIT.min(spec.limits.get(Limit::TableBytes) / 4);
    let Some(fused) = fuse(spec, compiled, ids, most_cells / width) else {
        return;
    };
    let Some(labels) = Labels::new(&fused, spec.modes.len()) else {
        return;
    };
    let shortcuts = Shortcuts::new(&fused, classes);
    let layout = Layout::new(shortcuts.ways_out(), width);

    let settings = FusedSettings {
        classes: ClassId(classes.list.len() as u32),
        first_without_way_out: layout.first_without_way_out,
        ignores_indentation: shortcuts.ignores_indentation(),
        has_skips: spec
            .actions
            .iter()
            .any(|action| action.gives.name().is_none()),
        acts_at_end: spec.modes.iter().any(|mode| mode.at_end.is_some()),
        ends_tell_matches: compiled.minimal.contexts.samples.len() == 1
            && (compiled.patterns.cuts.iter()).all(|cut| matches!(cut, Cut::None)),
    };
    sections.put(Section::FusedSettings, &settings.encode());
    let class_of = |byte: u8| {
        classes
            .sure(byte)
            .map_or(MIXED_CLASS.into(), |class| class.0)
    };
    let of_bytes: Vec<u32> = (0..=u8::MAX).map(class_of).collect();
    sections.put_narrow(Section::ByteClasses, &of_bytes, 1);
    for &start in &fused.starts {
        sections.put(Section::FusedStarts, &[layout.row(start).0]);
    }
    for &line_wait in &fused.line_waits {
        let guesses = Guesses {
            line_wait: layout.row(line_wait),
            in_string: shortcuts.in_string(line_wait).map(|id| layout.row(id)),
        };
        sections.put(Section::Guesses, &guesses.encode());
    }
    for meaning in &labels.meanings {
        sections.put(Section::Meanings, &[meaning.encode()]);
    }
    for &id in &layout.order {
        sections.put(Section::Cells, &layout.words(&fused, &labels, id));
    }
    pairs::write(
        sections,
        &fused,
        &labels,
        &layout.order,
        spec.limits.get(Limit::TableBytes),
    );
}

/// Where each state's row is.
struct Layout {
    /// Those with a way out come first. The rest stay as they were found, with the first letters of
    /// tokens before the later ones, so the rows that most text needs share a few pages.
    order: Vec<FusedId>,
    rows: Vec<Row>,
    ways_out: Vec<Option<WayOut>>,
    first_without_way_out: Row,
}

impl Layout {
    fn new(ways_out: Vec<Option<WayOut>>, width: usize) -> Layout {
        let mut order: Vec<FusedId> = (0..ways_out.len() as u32).map(FusedId).collect();
        sort_by_number(&mut order, |id| ways_out[id.index()].is_none().into());
        let mut rows = vec![Row(0); order.len()];
        for (place, id) in order.iter().enumerate() {
            rows[id.index()] = Row((place * width) as u32);
        }
        Layout {
            first_without_way_out: Row((ways_out.iter().flatten().count() * width) as u32),
            order,
            rows,
            ways_out,
        }
    }

    fn row(&self, id: FusedId) -> Row {
        self.rows[id.index()]
    }

    /// The stored row of a state.
    fn words(&self, fused: &Fused, labels: &Labels, id: FusedId) -> Vec<u32> {
        let mut words = Vec::new();
        let (mut ending, mut label) = (None, Label::NONE);
        for cell in &fused.rows[id.index()] {
            if cell.ends != ending {
                (ending, label) = (cell.ends, labels.of(cell.ends));
            }
            words.push(Cell::new(self.row(cell.to), label).0);
        }
        words.push(self.ways_out[id.index()].map_or(0, WayOut::encode));
        words.push(fused.modes[id.index()].0.into());
        words
    }
}
