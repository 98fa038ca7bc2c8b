//! Writes the sections of the fused automaton.

use scangen_runtime::__internal::{
    ActionId, CellSize, ClassId, Cut, FusedSettings, Guesses, Label, MIXED_CLASS, MOST_WIDE_CELLS,
    Pair, Row, SLIM_BYTES, SLIM_ROW_BYTES, SLIM_ROWS, Section, WayOut,
};

use super::labels::Labels;
use super::pairs;
use super::sections::Sections;
use crate::Compiled;
use crate::fuse::{Fused, FusedId, Shortcuts, fuse};
use crate::limits::Limit;
use crate::sort::sort_by_number;
use crate::spec::Spec;

/// Returns the size of its cells. It writes nothing if the scanner is too large, which then runs on the plain loop.
pub(super) fn write(
    sections: &mut Sections,
    spec: &Spec,
    compiled: &Compiled,
    ids: &[ActionId],
) -> Option<CellSize> {
    let (classes, most_bytes) = (&compiled.classes, spec.limits.get(Limit::TableBytes));
    let most_cells = MOST_WIDE_CELLS.min(most_bytes / CellSize::Wide.bytes());
    let most_rows = most_cells / (classes.list.len() + CellSize::Wide.extra_cells());
    let fused = fuse(spec, compiled, ids, most_rows)?;
    let labels = Labels::new(&fused, spec.modes.len())?;
    let size = cell_size(&fused, &labels, most_bytes);
    let shortcuts = Shortcuts::new(&fused, classes);
    let layout = Layout::new(shortcuts.ways_out(), size, classes.list.len());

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
        cell_size: size,
    };
    sections.put(Section::FusedSettings, &settings.encode());
    let class_of = |byte: u8| {
        classes
            .sure(byte)
            .map_or(MIXED_CLASS, |class| size.column(class).0)
            .into()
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
        sections.put_narrow(
            Section::Cells,
            &layout.cells(&fused, &labels, id),
            size.bytes(),
        );
    }
    pairs::write(sections, &fused, &labels, &layout.order, most_bytes);
    Some(size)
}

/// Slim cells are faster, and are chosen if they can hold the automaton. But a small one keeps wide cells: slim
/// ones take 64 kB however few they are, and do not go with a table of pairs, which is faster still.
fn cell_size(fused: &Fused, labels: &Labels, most_bytes: usize) -> CellSize {
    let cells = fused.rows[0].len() + CellSize::Slim.extra_cells();
    let fits = fused.rows.len() <= SLIM_ROWS
        && cells * CellSize::Slim.bytes() <= SLIM_ROW_BYTES
        && labels.count() <= 1 << CellSize::Slim.label_bits()
        && SLIM_BYTES <= most_bytes;
    if fits && fused.rows.len() > Pair::STATES {
        CellSize::Slim
    } else {
        CellSize::Wide
    }
}

/// Where each state's row is.
struct Layout {
    size: CellSize,
    /// Those with a way out come first. The rest stay as they were found, with the first letters of
    /// tokens before the later ones, so the rows that most text needs share a few pages.
    order: Vec<FusedId>,
    rows: Vec<Row>,
    ways_out: Vec<Option<WayOut>>,
    first_without_way_out: Row,
}

impl Layout {
    fn new(ways_out: Vec<Option<WayOut>>, size: CellSize, classes: usize) -> Layout {
        let step = match size {
            CellSize::Wide => classes + size.extra_cells(),
            CellSize::Slim => 1,
        };
        let mut order: Vec<FusedId> = (0..ways_out.len() as u32).map(FusedId).collect();
        sort_by_number(&mut order, |id| ways_out[id.index()].is_none().into());
        let mut rows = vec![Row(0); order.len()];
        for (place, id) in order.iter().enumerate() {
            rows[id.index()] = Row((place * step) as u32);
        }
        Layout {
            size,
            first_without_way_out: Row((ways_out.iter().flatten().count() * step) as u32),
            order,
            rows,
            ways_out,
        }
    }

    fn row(&self, id: FusedId) -> Row {
        self.rows[id.index()]
    }

    /// The stored row of a state.
    fn cells(&self, fused: &Fused, labels: &Labels, id: FusedId) -> Vec<u32> {
        let mut cells = Vec::new();
        let (mut ending, mut label) = (None, Label::NONE);
        for cell in &fused.rows[id.index()] {
            if cell.ends != ending {
                (ending, label) = (cell.ends, labels.of(cell.ends));
            }
            cells.push(self.size.cell(self.row(cell.to), label).0);
        }
        let way_out = self.ways_out[id.index()].map_or(0, WayOut::encode);
        let mode = fused.modes[id.index()].0.into();
        match self.size {
            CellSize::Wide => cells.extend([way_out, mode]),
            CellSize::Slim => {
                cells.extend([way_out & 0xFFFF, way_out >> u16::BITS, mode]);
                cells.resize(SLIM_ROW_BYTES / self.size.bytes(), 0);
            }
        }
        cells
    }
}
