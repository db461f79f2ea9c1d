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

/// The groups of one kind, which take a line each.
fn groups<'a>(svg: &'a str, kind: &str) -> Vec<&'a str> {
    svg.lines().filter(|line| line.contains(&format!(" data-{kind}=\""))).collect()
}

fn attribute<'a>(element: &'a str, name: &str) -> &'a str {
    element.split(&format!(" {name}=\"")).nth(1).unwrap().split('"').next().unwrap()
}

fn numbers(text: &str) -> Vec<f64> {
    let parts = text.split([' ', ',', 'M', 'L', 'C', 'Z']).filter(|part| !part.is_empty());
    parts.map(|part| part.parse().unwrap()).collect()
}

/// Left, top, right and bottom.
#[derive(Clone, Copy, Debug)]
struct Area([f64; 4]);

impl Area {
    fn of_rectangle(element: &str) -> Area {
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|name| numbers(attribute(element, name))[0]);
        Area([x, y, x + width, y + height])
    }

    fn of_label(edge: &str) -> Option<Area> {
        let text = edge.split("<text").nth(1)?;
        let [x, y] = ["x", "y"].map(|name| numbers(attribute(text, name))[0]);
        let reach = 3.6 * text.split(['>', '<']).nth(1)?.len() as f64;
        Some(Area([x - reach, y - 11.0, x + reach, y + 3.0]))
    }

    fn overlaps(self, Area([left, top, right, bottom]): Area) -> bool {
        left < self.0[2] && self.0[0] < right && top < self.0[3] && self.0[1] < bottom
    }

    fn has(self, x: f64, y: f64, slack: f64) -> bool {
        self.overlaps(Area([x - slack, y - slack, x + slack, y + slack]))
    }
}

/// `ends` has the source and the target of each edge, by index.
fn assert_tidy(svg: &str, node_count: usize, ends: &[(usize, usize)]) {
    let nodes = Vec::from_iter(groups(svg, "node").into_iter().map(Area::of_rectangle));
    let mut edges = groups(svg, "edge");
    edges.sort_by_key(|edge| attribute(edge, "data-edge").parse::<usize>().unwrap());
    assert_eq!((nodes.len(), edges.len()), (node_count, ends.len()));
    let paper = Area::of_rectangle(svg.lines().find(|line| line.contains("\"paper\"")).unwrap());

    let labels = edges.iter().copied().filter_map(Area::of_label);
    let boxes = Vec::from_iter(nodes.iter().copied().chain(labels));
    for (index, area @ &Area([left, top, right, bottom])) in boxes.iter().enumerate() {
        assert!(paper.has(left, top, 0.0) && paper.has(right, bottom, 0.0), "{area:?}");
        assert!(!boxes[..index].iter().any(|other| other.overlaps(*area)), "{area:?}");
    }
    for (edge, &(source, target)) in edges.iter().zip(ends) {
        let [line, head] =
            [1, 2].map(|index| numbers(attribute(edge.split("<path").nth(index).unwrap(), "d")));
        assert!(nodes[source].has(line[0], line[1], 0.2), "{edge}");
        assert!(nodes[target].has(head[0], head[1], 0.2), "{edge}");
        let mut others = (0..node_count).filter(|node| ![source, target].contains(node));
        assert!(line.chunks(2).all(|p| paper.has(p[0], p[1], 0.0)), "{edge}");
        assert!(!others.any(|n| line.chunks(2).any(|p| nodes[n].has(p[0], p[1], 0.0))), "{edge}");
    }
}

fn graphs() -> impl Strategy<Value = (usize, Vec<(usize, usize, usize)>)> {
    (1..25usize).prop_flat_map(|nodes| {
        (Just(nodes), prop::collection::vec((0..nodes, 0..nodes, 1..20usize), 0..3 * nodes))
    })
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn nothing_overlaps_and_every_edge_joins_its_ends((nodes, mut edges) in graphs()) {
        edges.sort_by_key(|&(source, ..)| source);
        let lines = edges.iter().map(|(from, to, size)| format!("({from},{},{to})\n", "a".repeat(*size)));
        let model = model(&format!("des (0,{},{nodes})\n{}", edges.len(), String::from_iter(lines)));
        let picture = svg(&model);
        assert_tidy(&picture, nodes, &Vec::from_iter(edges.iter().map(|&(from, to, _)| (from, to))));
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
    assert_contains(peterson, r#"1 [label="2\npc0=trying, pc1=idle\nflag0, turn=0"]"#);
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

    let ring = String::from_iter((0..600).map(|i| format!("({i},a,{})\n", (i + 1) % 600)));
    let ring = format!("des (0,600,600)\n{ring}");
    let refused = munu(&["convert", "-", "--to", "svg"], &ring);
    assert_eq!((refused.status, &*refused.out), (3, ""));
    assert_contains(refused.err, "--to dot");
    let minimized = munu(&["convert", "-", "--to", "svg", "--minimize"], &ring);
    assert_tidy(&minimized.out, 1, &[(0, 0)]);
}
