//! One framed window of a scene, with its axes.

use rug::Rational;
use rug::ops::Pow;
use svg::node::element::{ClipPath, Group};

use super::axis::{Axis, short};
use super::shapes::{self, INK, RULE, label, line, rectangle};
use super::{Area, Cell, Scene, View};
use crate::oracle::model::numerals::magnitude;
use crate::reference::meaning::numeric::Span;

/// On a line, the share of the height at which the solutions begin and end, and the answers lie.
const SOLUTION_BAND: [f64; 2] = [0.16, 0.42];
const ANSWER_ROW: f64 = 0.72;
/// A cell is drawn at least this many pixels wide.
const LEAST_SIZE: f64 = 5.0;
/// An answer of fewer pixels is only ringed, since its ends would hide it.
const SPECK: f64 = 6.0;

#[derive(Clone, Copy)]
pub struct Frame {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

pub struct Panel<'a> {
    pub scene: &'a Scene,
    pub view: &'a View,
    pub frame: Frame,
    pub name: &'static str,
}

impl Panel<'_> {
    pub fn draw(&self) -> Group {
        let Frame { left, top, width, height } = self.frame;
        let border = rectangle(left, top, width, height);
        let mut marks = Group::new().set("clip-path", format!("url(#{})", self.name));
        let claimed = self.view.claimed_cells.iter().chain(&self.scene.answers);
        marks = marks.add(shapes::answered(claimed.map(|area| self.answer_sides(area))));
        for kind in [Cell::MayHold, Cell::Holds] {
            let cells = self.view.cells.iter().filter(|(_, cell)| *cell == kind);
            marks =
                marks.add(shapes::cells(kind, cells.map(|(area, _)| at_least(self.sides(area)))));
        }
        marks = self.scene.answers.iter().map(|area| self.outline(area)).fold(marks, Group::add);
        let witness = self.scene.witness.iter().map(|it| shapes::witness(self.centre(&it.area)));
        Group::new()
            .add(ClipPath::new().set("id", self.name).add(border.clone()))
            .add(self.axes())
            .add(witness.fold(marks, Group::add))
            .add(border.set("fill", "none").set("stroke", INK))
    }

    /// Lines from the place of an inset to its frame, and how much it enlarges.
    pub fn callout(&self, inset: &Panel) -> Group {
        let [x, y] = self.centre(&inset.view.window);
        let Frame { left, top, width, height } = inset.frame;
        let far = if self.is_line() { [left + width, top] } else { [left, top + height] };
        let lead = |corner| line([x, y], corner, RULE).set("stroke-dasharray", "2 3");
        let size = |view: &View| {
            let side = &view.window[0];
            (&side.high.value + &-&side.low.value).rational().map_or(1.into(), |it| it.into_owned())
        };
        let factor: Rational = size(self.view) / size(inset.view);
        let unit = Rational::from(10).pow(magnitude(&factor));
        let text = format!("zoomed in {} times", short(&((factor / &unit).round() * unit)));
        let heading = label(&text, left + width, top - 8.0, "end").set("font-style", "italic");
        Group::new().add(lead([left, top])).add(lead(far)).add(heading)
    }

    fn is_line(&self) -> bool {
        self.scene.variables.len() == 1
    }

    fn down(&self, share: f64) -> f64 {
        self.frame.top + share * self.frame.height
    }

    /// The left, top, right and bottom of a box, in pixels.
    fn sides(&self, [x, y]: &Area) -> [f64; 4] {
        let [across, up] = self.view.window.each_ref().map(Axis::over);
        let [left, right] = [&x.low, &x.high]
            .map(|end| self.frame.left + across.place(&end.value) * self.frame.width);
        let shares = [&y.high, &y.low].map(|end| 1.0 - up.place(&end.value));
        let [top, bottom] =
            if self.is_line() { SOLUTION_BAND } else { shares }.map(|share| self.down(share));
        [left, top, right, bottom]
    }

    fn answer_sides(&self, area: &Area) -> [f64; 4] {
        let [left, top, right, bottom] = self.sides(area);
        if self.is_line() {
            [left, self.down(0.0), right, self.down(1.0)]
        } else {
            [left, top, right, bottom]
        }
    }

    fn centre(&self, area: &Area) -> [f64; 2] {
        let [x, y, ..] = self.sides(&area.each_ref().map(|side| Span::point(side.midpoint())));
        [x, if self.is_line() { self.down(SOLUTION_BAND[0].midpoint(SOLUTION_BAND[1])) } else { y }]
    }

    /// An infinite end lies outside the frame, so it does not show.
    fn outline(&self, area: &Area) -> Group {
        let [x, y] = area;
        let [left, top, right, bottom] = self.sides(area);
        let segment = |from, to, side: &Span| {
            let ends =
                [shapes::end(from, side.low.is_open()), shapes::end(to, side.high.is_open())];
            ends.into_iter().fold(Group::new().add(shapes::edge(from, to, false)), Group::add)
        };
        if self.is_line() {
            return segment([left, self.down(ANSWER_ROW)], [right, self.down(ANSWER_ROW)], x);
        }
        let is_point = area.each_ref().map(|side| side.as_point().is_some());
        match is_point {
            [false, _] | [_, false] if (right - left).max(bottom - top) < SPECK => {
                Group::new().add(shapes::speck(self.centre(area)))
            }
            [_, true] => segment([left, top], [right, top], x),
            [true, false] => segment([left, bottom], [left, top], y),
            [false, false] => Group::new()
                .add(shapes::edge([left, top], [left, bottom], x.low.is_open()))
                .add(shapes::edge([right, top], [right, bottom], x.high.is_open()))
                .add(shapes::edge([left, bottom], [right, bottom], y.low.is_open()))
                .add(shapes::edge([left, top], [right, top], y.high.is_open())),
        }
    }

    fn axes(&self) -> Group {
        let Frame { left, top, width, height } = self.frame;
        let bottom = top + height;
        let ticks = |rank: usize, length: f64, room: f64| {
            Axis::over(&self.view.window[rank])
                .ticks(&self.scene.variables[rank], ((length / room) as u32).max(3))
        };
        let grid = |from, to| line(from, to, RULE).set("stroke-width", 0.5);
        let title = |text: &str| label(text, 0.0, 0.0, "middle").set("font-weight", "bold");
        let mut axes = Group::new().set("font-size", if width < 200.0 { 10 } else { 12 });
        let across = ticks(0, width, 56.0);
        for (share, text) in &across.marks {
            let x = left + share * width;
            axes = axes.add(grid([x, top], [x, bottom + 4.0])).add(label(
                text,
                x,
                bottom + 17.0,
                "middle",
            ));
        }
        let place = format!("translate({} {})", left + width / 2.0, bottom + 36.0);
        axes = axes.add(title(&across.title).set("transform", place));
        if self.is_line() {
            let row = |text, share| label(text, left - 8.0, self.down(share) + 4.0, "end");
            return axes.add(row("solutions", 0.29)).add(row("answers", ANSWER_ROW));
        }
        let up = ticks(1, height, 40.0);
        for (share, text) in &up.marks {
            let y = bottom - share * height;
            axes = axes.add(grid([left - 4.0, y], [left + width, y])).add(label(
                text,
                left - 7.0,
                y + 4.0,
                "end",
            ));
        }
        let longest = up.marks.iter().map(|(_, text)| text.len()).max().unwrap_or(0);
        let x = left - 20.0 - 6.5 * longest.min(9) as f64;
        axes.add(
            title(&up.title)
                .set("transform", format!("translate({x} {}) rotate(-90)", top + height / 2.0)),
        )
    }
}

fn at_least([left, top, right, bottom]: [f64; 4]) -> [f64; 4] {
    let [across, down] =
        [right - left, bottom - top].map(|size| (LEAST_SIZE - size).max(0.0) / 2.0);
    [left - across, top - down, right + across, bottom + down]
}
