//! Pictures: users' text stays text, nothing overlaps, and nothing is missing.

use munu::{Budget, Document, Drawing, ErrorKind, Format, Game, Model, Solver};
use proptest::prelude::*;

use crate::support::{
    assert_contains, generate, generated_model, model, path, property, seeded, written,
};

fn svg(model: &Model) -> String {
    Drawing::of_model(model).to_svg(&Budget::new()).unwrap()
}

fn dot(model: Model) -> String {
    written(&Document::Model(model), Format::Dot)
}

/// The groups of one kind, `node` or `edge`. Each takes one line.
fn groups<'a>(svg: &'a str, kind: &str) -> Vec<&'a str> {
    svg.lines().filter(|line| line.contains(&format!(" data-{kind}=\""))).collect()
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn number(element: &str, name: &str) -> f64 {
    attribute(element, name).parse().unwrap()
}

#[derive(Clone, Copy)]
struct Point {
    x: f64,
    y: f64,
}

/// The points of the path of this class in an edge's group, control points included.
fn path_points(edge: &str, class: &str) -> Vec<Point> {
    let path = edge.split(&format!("<path class=\"{class}\"")).nth(1).unwrap();
    let pairs = attribute(path, "d").split([' ', 'M', 'L', 'C', 'Z']);
    let mut points = Vec::new();
    for pair in pairs.filter(|pair| !pair.is_empty()) {
        let (x, y) = pair.split_once(',').unwrap();
        points.push(Point { x: x.parse().unwrap(), y: y.parse().unwrap() });
    }
    points
}

#[derive(Clone, Copy, Debug)]
struct Area {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

impl Area {
    fn of_rectangle(element: &str) -> Area {
        let left = number(element, "x");
        let top = number(element, "y");
        let right = left + number(element, "width");
        let bottom = top + number(element, "height");
        Area { left, top, right, bottom }
    }

    /// An estimate from the size of the font.
    fn of_label(edge: &str) -> Option<Area> {
        let element = edge.split("<text").nth(1)?;
        let text = element.split(['>', '<']).nth(1)?;
        let half_width = 3.6 * text.len() as f64;
        let x = number(element, "x");
        let y = number(element, "y");
        Some(Area { left: x - half_width, top: y - 11.0, right: x + half_width, bottom: y + 3.0 })
    }

    fn overlaps(self, other: Area) -> bool {
        let in_x = other.left < self.right && self.left < other.right;
        let in_y = other.top < self.bottom && self.top < other.bottom;
        in_x && in_y
    }

    fn contains(self, point: Point) -> bool {
        self.is_within(0.0, point)
    }

    fn is_within(self, distance: f64, Point { x, y }: Point) -> bool {
        let left = x - distance;
        let top = y - distance;
        self.overlaps(Area { left, top, right: x + distance, bottom: y + distance })
    }
}

/// Everything is on the paper, no nodes or labels overlap, and each edge meets its ends and no other
/// node. `ends` has the source and the target of each edge, by index.
fn assert_tidy(svg: &str, node_count: usize, ends: &[(usize, usize)]) {
    let nodes: Vec<Area> = groups(svg, "node").into_iter().map(Area::of_rectangle).collect();
    let mut edges = groups(svg, "edge");
    edges.sort_by_key(|edge| attribute(edge, "data-edge").parse::<usize>().unwrap());
    assert_eq!(nodes.len(), node_count);
    assert_eq!(edges.len(), ends.len());
    let paper = Area::of_rectangle(svg.lines().find(|line| line.contains("\"paper\"")).unwrap());

    let mut areas = nodes.clone();
    areas.extend(edges.iter().copied().filter_map(Area::of_label));
    for (index, &area) in areas.iter().enumerate() {
        assert!(paper.contains(Point { x: area.left, y: area.top }), "{area:?}");
        assert!(paper.contains(Point { x: area.right, y: area.bottom }), "{area:?}");
        assert!(!areas[..index].iter().any(|other| other.overlaps(area)), "{area:?}");
    }
    for (edge, &(source, target)) in edges.iter().zip(ends) {
        let line = path_points(edge, "line");
        let tip = path_points(edge, "head")[0];
        assert!(nodes[source].is_within(0.2, line[0]), "{edge}");
        assert!(nodes[target].is_within(0.2, tip), "{edge}");
        assert!(line.iter().all(|&point| paper.contains(point)), "{edge}");
        for (index, node) in nodes.iter().enumerate() {
            if index != source && index != target {
                assert!(!line.iter().any(|&point| node.contains(point)), "{edge}");
            }
        }
    }
}

#[derive(Clone, Debug)]
struct Transition {
    source: usize,
    target: usize,
    label_length: usize,
}

/// A number of states, and transitions between them.
fn graphs() -> impl Strategy<Value = (usize, Vec<Transition>)> {
    (1..25usize).prop_flat_map(|states| {
        let transition = (0..states, 0..states, 1..20usize)
            .prop_map(|(source, target, label_length)| Transition { source, target, label_length });
        (Just(states), prop::collection::vec(transition, 0..3 * states))
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn nothing_overlaps_and_every_edge_joins_its_ends((states, mut transitions) in graphs()) {
        // This is the order in which the picture numbers them.
        transitions.sort_by_key(|transition| transition.source);
        let mut text = format!("des (0,{},{states})\n", transitions.len());
        let mut ends = Vec::new();
        for Transition { source, target, label_length } in transitions {
            text += &format!("({source},{},{target})\n", "a".repeat(label_length));
            ends.push((source, target));
        }
        let model = model(&text);
        let picture = svg(&model);
        assert_tidy(&picture, states, &ends);
        prop_assert_eq!(picture, svg(&model));
    }
}

#[test]
fn markup_stays_text() {
    let model = || path(&["</script>]]>&lt;", r"\N\l", "a\u{1b}b\u{ffff}\u{202e}"]);
    for part in [">&lt;/script&gt;]]&gt;&amp;lt;<", r">\N\l<", r">a\u{1b}b\u{ffff}\u{202e}<"] {
        assert_contains(svg(&model()), part);
    }
    for part in [r#""</script>]]>&amp;lt;""#, r#""\\N\\l""#, r#""a\\u{1b}b\\u{ffff}\\u{202e}""#] {
        assert_contains(dot(model()), part);
    }
    let quoted = Document::Property(property(r#"<"a b">true"#));
    assert_contains(written(&quoted, Format::Dot), r#"[label="<\"a b\">"]"#);
    assert_contains(written(&quoted, Format::Svg), ">&lt;&quot;a b&quot;&gt;<");
    assert!(!svg(&model()).contains(" id="));
}

#[test]
fn a_long_label_is_cut_and_kept_in_a_title() {
    let label = "é".repeat(5000);
    let expected = format!("<title>{label}</title>{}…</text>", "é".repeat(35));
    assert_contains(svg(&path(&[&label])), &expected);
    assert_contains(dot(path(&[&label])).replace("\\\n", ""), &label);
}

#[test]
fn states_show_their_parameters_and_whether_they_are_reached() {
    let peterson = dot(Model::open("examples/peterson.fsm").unwrap());
    assert_contains(
        peterson,
        r#"1 [label="2\npc0=trying, pc1=idle\nflag0, turn=0" values="1 0 1 0 0"]"#,
    );
    let sparse = svg(&model("des (7,1,4000000000)\n(9,a,7)\n"));
    assert_contains(&sparse, r#"class="node round initial" data-node="0""#);
    assert_contains(&sparse, r#"class="node round faded" data-node="1""#);
    assert_contains(&sparse, "Not shown: 3999999998 states");
}

#[test]
fn a_game_shows_owners_winners_and_strategies() {
    let game = Game::open("examples/arbiter.pg").unwrap();
    let solution = game.solve(Solver::Auto, &Budget::new()).unwrap();
    let svg = Drawing::of_solution(&solution).to_svg(&Budget::new()).unwrap();
    let nodes = groups(&svg, "node");
    assert_eq!(attribute(nodes[0], "class"), "node square accent initial");
    assert_eq!(attribute(nodes[8], "class"), "node round contrast");
    assert_contains(nodes[8], ">#8 both granted<");
    assert_eq!(svg.matches("edge accent").count(), 3);
}

#[test]
fn modalities_are_edges() {
    let dot = written(&Document::Property(property("<a>nu X. ([b]<c>X && p)")), Format::Dot);
    assert_eq!(dot.matches("shape=point").count(), 2, "{dot}");
    for part in [r#"0 -> 1 [label="<a>"]"#, r#""nu X\npriority 2""#, r#"-> 1 [label="<c>"]"#] {
        assert_contains(&dot, part);
    }
}

#[test]
fn only_svg_has_a_limit() {
    assert_eq!(groups(&svg(&generated_model("chain", &[500], 0)), "node").len(), 500);
    for document in [generate("chain", &[501], 0), generate("random-game", &[100, 4, 30, 30], 0)] {
        let budget = Budget::new();
        assert_eq!(document.draw(Format::Svg, &budget).unwrap_err().kind(), ErrorKind::Limit);
        let drawing = document.draw(Format::Dot, &budget).unwrap();
        assert_eq!(drawing.to_svg(&budget).unwrap_err().kind(), ErrorKind::Limit);
        assert!(written(&document, Format::Dot).lines().count() > 1000);
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_draws_and_refuses() {
    use crate::support::munu;

    let folder = tempfile::tempdir().unwrap();
    for (name, start) in [("x.svg", "<svg "), ("x.dot", "digraph {")] {
        let file = folder.path().join(name).display().to_string();
        assert_eq!(munu(&["convert", "examples/arbiter.pg", "-o", &file], "").status, 0);
        let text = std::fs::read_to_string(&file).unwrap();
        assert!(text.starts_with(start));
        for ran in [munu(&["check", &file, "-e", "true"], ""), munu(&["info", "-"], &text)] {
            assert_eq!(ran.status, 2);
            assert_contains(ran.err, "which munu writes but does not read");
        }
    }
    assert_contains(munu(&["convert", "-", "--negate", "--to", "dot"], "<svg>true").out, "[svg]");

    let transitions: String = (0..600).map(|i| format!("({i},a,{})\n", (i + 1) % 600)).collect();
    let ring = format!("des (0,600,600)\n{transitions}");
    let refused = munu(&["convert", "-", "--to", "svg"], &ring);
    assert_eq!((refused.status, &*refused.out), (3, ""));
    assert_contains(refused.err, "--to dot");
    let minimized = munu(&["convert", "-", "--to", "svg", "--minimize"], &ring);
    assert_tidy(&minimized.out, 1, &[(0, 0)]);
}
