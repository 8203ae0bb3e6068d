//! Draws the benchmark table's ratios as bars on a log scale.

use anyhow::{Context, Result, bail, ensure};
use maud::{Markup, html};
use pulldown_cmark::{Event, OffsetIter, Tag, TagEnd};

use super::manual::{parser, plain_text};

struct Bar {
    job: String,
    ratio: f64,
    floor: Option<f64>,
}

/// The chart of the first table that has floors, and that table's offset.
pub fn of_floors(markdown: &str) -> Result<(usize, Markup)> {
    let mut events = parser(markdown).into_offset_iter();
    let (at, rows) = std::iter::from_fn(|| next_table(&mut events))
        .find(|(_, rows)| rows[0].iter().any(|heading| heading == "Floor"))
        .context("no table has a column `Floor` to draw the chart from")?;
    Ok((at, draw(&bars(&rows)?)))
}

fn next_table(events: &mut OffsetIter) -> Option<(usize, Vec<Vec<String>>)> {
    let (_, table) = events.find(|(event, _)| matches!(event, Event::Start(Tag::Table(_))))?;
    let mut events = events.map(|(event, _)| event);
    let mut rows: Vec<Vec<String>> = Vec::new();
    loop {
        match events.next()? {
            Event::Start(Tag::TableHead | Tag::TableRow) => rows.push(Vec::new()),
            Event::Start(Tag::TableCell) => {
                let in_cell = |event: &Event| *event != Event::End(TagEnd::TableCell);
                let text = plain_text(events.by_ref().take_while(in_cell));
                rows.last_mut()?.push(text);
            }
            Event::End(TagEnd::Table) => return Some((table.start, rows)),
            _ => {}
        }
    }
}

fn bars(rows: &[Vec<String>]) -> Result<Vec<Bar>> {
    let column = |name: &str| {
        let index = rows[0].iter().position(|heading| heading == name);
        index.with_context(|| format!("the chart needs a column `{name}` beside `Floor`"))
    };
    let (job, ratio, floor) = (column("Job")?, column("Times faster")?, column("Floor")?);
    ensure!(rows.len() > 1, "the table of floors has no rows to draw");
    let bar = |row: &Vec<String>| {
        let number = |cell: &str| match cell.replace([',', '×'], "").trim().parse::<f64>() {
            Ok(number) if number.is_normal() && number > 0.0 && !has_decimal_comma(cell) => {
                Ok(number)
            }
            _ => bail!(
                "`{cell}` in the row `{}` is not a positive number such as 12.5",
                row[job]
            ),
        };
        let has_floor = !["", "-", "–", "—"].contains(&row[floor].as_str());
        Ok(Bar {
            job: row[job].clone(),
            ratio: number(&row[ratio])?,
            floor: has_floor.then(|| number(&row[floor])).transpose()?,
        })
    };
    rows[1..].iter().map(bar).collect()
}

fn has_decimal_comma(cell: &str) -> bool {
    let digits = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count();
    cell.split(',').skip(1).any(|group| digits(group) != 3)
}

/// Bars start at 1×, so a slower result points left.
fn draw(bars: &[Bar]) -> Markup {
    let values = bars.iter().flat_map(|bar| [Some(bar.ratio), bar.floor]);
    let logs = values.flatten().map(f64::log10);
    let (low, high) = logs.fold((0.0, 1.0_f64), |(low, high), log| {
        (log.min(low), log.max(high))
    });
    let percent = |value: f64| (value.log10() - low) / (high - low) * 100.0;
    let left = |value: f64| format!("left:{:.1}%", percent(value));
    let ticks = (low.ceil() as i32..=high.floor() as i32).map(|power| 10_f64.powi(power));
    html! {
        figure.card.chart {
            figcaption {
                "Times faster than the baseline, on a log scale. "
                "The upright mark is the floor that the job must reach."
            }
            @for bar in bars {
                @let (start, end) = (bar.ratio.min(1.0), bar.ratio.max(1.0));
                div.job {
                    span { (bar.job) }
                    div.track {
                        @for tick in ticks.clone() { span.grid style=(left(tick)) {} }
                        span.bar.below-floor[bar.floor.is_some_and(|floor| bar.ratio < floor)]
                            style=(format!("{};width:{:.1}%", left(start), percent(end) - percent(start))) {}
                        @if let Some(floor) = bar.floor {
                            span.floor style=(left(floor)) title={ "Floor: " (floor) "×" } {}
                        }
                        span.ratio style=(left(end.max(bar.floor.unwrap_or(1.0)))) { (bar.ratio) "×" }
                    }
                }
            }
            div.job aria-hidden="true" {
                span {}
                div.track { @for tick in ticks { span.tick style=(left(tick)) { (tick) "×" } } }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chart(rows: &str) -> Result<String> {
        let table = format!("| Job | Times faster | Floor |\n|-|-|-|\n{rows}");
        Ok(of_floors(&table)?.1.0)
    }

    #[test]
    fn the_scale_is_logarithmic_and_starts_at_one() {
        let html = chart("| a | 1,000 | 10 |\n| `b<i>` | 0.1 | 1 |\n| c | 10 | – |").unwrap();
        for expected in [
            r#""bar" style="left:25.0%;width:75.0%""#,
            r#""bar below-floor" style="left:0.0%;width:25.0%""#,
            r#""bar" style="left:25.0%;width:25.0%""#,
            r#""floor" style="left:50.0%""#,
            "b&lt;i&gt;",
        ] {
            assert!(html.contains(expected), "{expected} is not in {html}");
        }
    }

    #[test]
    fn a_cell_that_is_no_ratio_is_named() {
        for cell in ["fast", "0", "-2", "inf", "1,5", ""] {
            let error = chart(&format!("| sort | {cell} | 1 |")).unwrap_err();
            let expected = format!("`{cell}` in the row `sort`");
            assert!(error.to_string().contains(&expected), "{error}");
        }
    }
}
