//! Layouts against tables drawn from their descriptions.

use ledframes::layout::{Layout, Rotation};
use ledframes::{Mono, checked};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const ROWS: Layout<3, 2> = Layout::rows();

fn assert_one_to_one<const W: usize, const H: usize>(layout: &Layout<W, H>) {
    let mut indices = Vec::new();
    for (x, y) in (0..W * H).map(|place| (place % W, place / W)) {
        let index = layout.index(x, y).unwrap();
        assert_eq!(layout.xy(index), Some((x, y)), "{layout:?}");
        indices.push(index);
    }
    indices.sort_unstable();
    assert!(indices.into_iter().eq(0..W * H), "{layout:?}");
    assert_eq!((layout.index(W, 0), layout.index(0, H)), (None, None));
    assert_eq!(layout.xy(W * H), None);
}

#[test]
fn each_step_moves_the_leds_as_it_says() {
    let columns = Layout::<3, 2>::columns();
    assert_eq!(ROWS.to_table(), [[0, 1, 2], [3, 4, 5]]);
    assert_eq!(columns.to_table(), [[0, 2, 4], [1, 3, 5]]);
    assert_eq!(ROWS.serpentine().to_table(), [[0, 1, 2], [5, 4, 3]]);
    assert_eq!(columns.serpentine().to_table(), [[0, 3, 4], [1, 2, 5]]);
    assert_eq!(ROWS.mirrored_x().to_table(), [[2, 1, 0], [5, 4, 3]]);
    assert_eq!(ROWS.mirrored_y().to_table(), [[3, 4, 5], [0, 1, 2]]);
    assert_eq!(columns.mirrored_x().to_table(), [[4, 2, 0], [5, 3, 1]]);
    assert_eq!(ROWS.rotated_90().to_table(), [[3, 0], [4, 1], [5, 2]]);
    assert_eq!(ROWS.rotated_180().to_table(), [[5, 4, 3], [2, 1, 0]]);
    assert_eq!(ROWS.rotated_270().to_table(), [[2, 5], [1, 4], [0, 3]]);
    let twice = ROWS.rotated_90().rotated_90();
    assert_eq!(twice.to_table(), [[5, 4, 3], [2, 1, 0]]);
}

#[test]
fn a_chain_fed_from_its_other_end_is_one_setting() {
    let layout = ROWS.serpentine().reversed();
    assert_eq!(layout.to_table(), [[5, 4, 3], [0, 1, 2]]);
}

#[test]
fn a_serpentine_five_by_three_starts_from_each_corner() {
    for path in [Layout::<5, 3>::rows(), Layout::columns()].map(Layout::serpentine) {
        for (layout, corner) in [
            (path, (0, 0)),
            (path.mirrored_x(), (4, 0)),
            (path.mirrored_y(), (0, 2)),
            (path.rotated_180(), (4, 2)),
        ] {
            assert_one_to_one(&layout);
            assert_eq!(layout.xy(0), Some(corner));
            for index in 1..15 {
                let (a, b) = (layout.xy(index - 1).unwrap(), layout.xy(index).unwrap());
                assert_eq!(a.0.abs_diff(b.0) + a.1.abs_diff(b.1), 1);
            }
        }
    }
}

#[test]
fn turning_tiles_does_not_change_their_order() {
    use Rotation::*;
    const SQUARE: Layout<2, 2> = Layout::rows();
    const ALL: Layout<4, 4> = SQUARE.rotated_90().tiled(&SQUARE);
    const EACH: Layout<4, 4> = SQUARE.tiled_with_turns(&SQUARE, &[[Deg0, Deg90], [Deg180, Deg270]]);
    assert_eq!(
        ALL.to_table(),
        [[2, 0, 6, 4], [3, 1, 7, 5], [10, 8, 14, 12], [11, 9, 15, 13]]
    );
    assert_eq!(
        EACH.to_table(),
        [[0, 1, 6, 4], [2, 3, 7, 5], [11, 10, 13, 15], [9, 8, 12, 14]]
    );
}

#[test]
fn rows_interleave_too() {
    const SCAN: Layout<2, 4> = Layout::<2, 2>::rows().interleaved(&Layout::<1, 2>::rows());
    assert_eq!(SCAN.to_table(), [[0, 1], [4, 5], [2, 3], [6, 7]]);
}

#[test]
fn a_table_must_use_each_led_once() {
    const SPIRAL: Layout<2, 2> = checked!(Layout::table(&[[1, 2], [0, 3]]));
    const FIRST: Option<(usize, usize)> = SPIRAL.xy(0);
    assert_eq!(FIRST, Some((0, 1)));

    let error = |table| Layout::<2, 1>::table(&[table]).unwrap_err().to_string();
    assert!(error([0, 2]).ends_with("past the last LED: 2 at (1, 0)"));
    assert!(error([1, 1]).ends_with("an index twice: 1 at (1, 0)"));
}

#[test]
fn a_frame_goes_into_shift_order_and_back() {
    let (layout, frame) = (ROWS.serpentine(), Mono::<3, 2>::from_art(&["#..", "##."]));
    let bits: Vec<bool> = layout.shift_order(&frame).collect();
    assert_eq!(bits, [true, false, false, false, true, true]);

    let mut back = Mono::<3, 2>::new();
    layout.unshift(bits.into_iter().chain([true]), &mut back);
    assert_eq!(back, frame);
}

fn altered<'a, const W: usize, const H: usize>(
    layout: Layout<'a, W, H>,
    steps: &[u8],
) -> Layout<'a, W, H> {
    steps.iter().fold(layout, |layout, step| match step {
        0 => layout.serpentine(),
        1 => layout.reversed(),
        2 => layout.mirrored_x(),
        3 => layout.mirrored_y(),
        4 => layout.rotated_90().transposed(),
        _ => layout.rotated_270().serpentine().rotated_270(),
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0x1ED5),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_composition_is_one_to_one_and_undone_by_its_inverse(
        steps in prop::array::uniform6(vec(0..6u8, 0..5)),
        order in Just((0..9).collect::<Vec<u16>>()).prop_shuffle(),
        turns in prop::array::uniform6(0..4usize),
    ) {
        use Rotation::*;
        let table = [0, 3, 6].map(|row| [0, 1, 2].map(|x| order[row + x]));
        let turns = [0, 2, 4].map(|row| [0, 1].map(|x| [Deg0, Deg90, Deg180, Deg270][turns[row + x]]));

        let tile = altered(Layout::table(&table).unwrap(), &steps[0]);
        let chain = altered(Layout::<2, 3>::columns(), &steps[1]);
        let wall: Layout<6, 9> = altered(tile.tiled_with_turns(&chain, &turns), &steps[2]);
        let (turned, phases) = (wall.rotated_90(), altered(Layout::<3, 2>::rows(), &steps[3]));
        let scanned: Layout<27, 12> = altered(turned.interleaved(&phases), &steps[4]);
        let nested: Layout<6, 6> = altered(chain.tiled(&phases), &steps[5]);

        assert_one_to_one(&tile);
        assert_one_to_one(&chain);
        assert_one_to_one(&wall);
        assert_one_to_one(&phases);
        assert_one_to_one(&scanned);
        assert_one_to_one(&nested);
    }
}
