//! Checks that every link of a built site leads somewhere, and that nothing is loaded from outside.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use html5gum::{DefaultEmitter, Token, Tokenizer};
use percent_encoding::percent_decode_str;

use crate::output::files_under;

/// Whether `url` names a scheme or a host.
pub fn is_external(url: &str) -> bool {
    let first_part = url.split(['/', '#', '?']).next().unwrap_or_default();
    first_part.contains(':') || url.starts_with("//")
}

/// The file and the `#fragment` (or "") that a relative `url` names in the file `from`. `None` if
/// it starts at the host's root or climbs out of the tree, which fails under a sub-path.
pub fn resolve<'a>(from: &str, url: &'a str) -> Option<(String, &'a str)> {
    let (path, fragment) = url.split_at(url.find('#').unwrap_or(url.len()));
    let path = percent_decode_str(path.split('?').next()?).decode_utf8_lossy();
    if path.starts_with('/') {
        return None;
    }
    let mut parts: Vec<&str> = from.split('/').collect();
    if !path.is_empty() {
        parts.pop();
    }
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some((parts.join("/"), fragment))
}

#[derive(Default)]
struct Scan {
    ids: HashSet<String>,
    links: BTreeSet<String>,
    resources: BTreeSet<String>,
}

fn scan(html: &str) -> Scan {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let mut scan = Scan::default();
    for Ok(token) in Tokenizer::new_with_emitter(html, emitter) {
        let Token::StartTag(tag) = token else {
            continue;
        };
        for (name, value) in &tag.attributes {
            let value = String::from_utf8_lossy(value).into_owned();
            match (tag.name.as_slice(), name.as_slice()) {
                (_, b"id") => scan.ids.insert(value),
                (b"a", b"href") => scan.links.insert(value),
                (_, b"href" | b"src") => scan.resources.insert(value),
                _ => false,
            };
        }
    }
    scan
}

/// Links into rustdoc's pages are checked, but not those on them.
pub fn check(site: &Path) -> Result<()> {
    let mut files = BTreeMap::new();
    for file in files_under(site)? {
        let name = file.to_string_lossy().replace('\\', "/");
        let has_anchors = name.ends_with(".html") && !name.starts_with("api/src/");
        let found = if has_anchors {
            scan(&fs::read_to_string(site.join(file))?)
        } else {
            Scan::default()
        };
        files.insert(name, found);
    }
    let exists = |from: &str, url: &str| {
        resolve(from, url).is_some_and(|(file, fragment)| {
            let id = percent_decode_str(fragment.trim_start_matches('#')).decode_utf8_lossy();
            let has_id = |target: &Scan| id.is_empty() || target.ids.contains(&*id);
            files.get(&file).is_some_and(has_id)
        })
    };
    let mut dead = String::new();
    for (name, page) in files.iter().filter(|(name, _)| !name.starts_with("api/")) {
        let links = page.links.iter().filter(|url| !is_external(url));
        for url in links
            .chain(&page.resources)
            .filter(|url| !exists(name, url))
        {
            dead += &format!("\n  {name}: {url}");
        }
    }
    ensure!(
        dead.is_empty(),
        "these links lead to nothing in the site; mend them in the pages' sources:{dead}"
    );
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check_page(html: &str) -> Result<()> {
        let site = tempfile::tempdir()?;
        fs::create_dir(site.path().join("modules"))?;
        fs::write(site.path().join("index.html"), "<h1 id='top-é'>")?;
        fs::write(site.path().join("modules/lcp.html"), html)?;
        check(site.path())
    }

    #[test]
    fn live_links_pass() {
        let html = "<a id=here href='../index.html#top-%C3%A9'><a href='#here'>\
                    <a href='https://example.org'><script>'<a href=gone.html>'</script>";
        check_page(html).unwrap();
    }

    #[test]
    fn dead_links_and_remote_resources_fail() {
        for html in [
            "<a href='index.html'>",
            "<a href='../index.html#gone'>",
            "<a href='/index.html'>",
            "<a href='../../index.html'>",
            "<script src='https://example.org/index.html'></script>",
            "<link href='//example.org/font.css'>",
        ] {
            let error = check_page(html).unwrap_err().to_string();
            assert!(error.contains("modules/lcp.html: "), "{error}");
        }
    }
}
