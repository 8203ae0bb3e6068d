//! Finds the public items of a file, and their pages in rustdoc.

use std::collections::{BTreeSet, HashMap, HashSet};

use syn::spanned::Spanned;
use syn::{Attribute, File, ImplItem, ItemImpl, Path, Signature, Type, UseTree, Visibility};

use super::comments::doc_summary;

/// A public type, trait or function, with what one page adds to it.
pub struct Item {
    pub name: String,
    /// Its rustdoc page, from the site's root.
    pub url: String,
    /// Markdown. Empty where the file only adds methods, and for a function.
    pub summary: String,
    pub operations: Vec<Operation>,
    /// The traits that it implements with nothing said about them.
    pub traits: BTreeSet<String>,
}

/// A function, a method, or a documented implementation of a trait.
pub struct Operation {
    pub name: String,
    /// What follows the name: parameters and result.
    pub signature: String,
    /// Markdown.
    pub summary: String,
    pub url: String,
}

/// What the crate's root exports.
pub struct Api {
    urls: HashMap<String, String>,
    private_traits: HashSet<String>,
}

impl Api {
    pub fn new(root: &File, files: &[File]) -> Self {
        let mut exported = HashSet::new();
        for item in &root.items {
            if let syn::Item::Use(import) = item
                && is_public(&import.vis, &import.attrs)
            {
                collect_names(&import.tree, &mut exported);
            }
        }
        let (mut urls, mut private_traits) = (HashMap::new(), HashSet::new());
        let items = files.iter().flat_map(|file| &file.items);
        for (kind, name, _) in items.filter_map(definition) {
            if exported.contains(&name) {
                urls.insert(name.clone(), format!("api/polyroll/{kind}.{name}.html"));
            } else if kind == "trait" {
                private_traits.insert(name);
            }
        }
        Self {
            urls,
            private_traits,
        }
    }

    pub fn items_in(&self, file: &File) -> Vec<Item> {
        let mut items = Vec::new();
        for item in &file.items {
            let found = match item {
                syn::Item::Impl(block) => self.implemented(block),
                _ => self.defined(item),
            };
            merge(&mut items, found);
        }
        items
    }

    fn item(&self, name: String) -> Option<Item> {
        Some(Item {
            url: self.urls.get(&name)?.clone(),
            name,
            summary: String::new(),
            operations: Vec::new(),
            traits: BTreeSet::new(),
        })
    }

    fn defined(&self, syntax: &syn::Item) -> Option<Item> {
        let (_, name, attributes) = definition(syntax)?;
        let mut item = self.item(name)?;
        match syntax {
            syn::Item::Fn(function) => {
                item.operations = vec![operation(&function.sig, attributes, item.url.clone())];
            }
            _ => {
                item.summary = doc_summary(attributes);
                item.traits = attributes.iter().flat_map(derived).collect();
            }
        }
        Some(item)
    }

    fn implemented(&self, block: &ItemImpl) -> Option<Item> {
        let Type::Path(target) = &*block.self_ty else {
            return None;
        };
        let mut item = self.item(last_name(&target.path)?)?;
        let Some((path, _)) = &block.trait_ else {
            for member in &block.items {
                if let ImplItem::Fn(method) = member
                    && is_public(&method.vis, &method.attrs)
                {
                    let url = format!("{}#method.{}", item.url, method.sig.ident);
                    item.operations
                        .push(operation(&method.sig, &method.attrs, url));
                }
            }
            return (!item.operations.is_empty()).then_some(item);
        };
        let name = last_name(path).filter(|name| !self.private_traits.contains(name))?;
        match doc_summary(&block.attrs) {
            summary if summary.is_empty() => item.traits.extend([name]),
            summary => item.operations.push(Operation {
                name: format!("impl {name}"),
                signature: String::new(),
                summary,
                url: format!("{}#trait-implementations", item.url),
            }),
        }
        Some(item)
    }
}

/// Adds `more` to `items`, joining those of one name.
pub fn merge(items: &mut Vec<Item>, more: impl IntoIterator<Item = Item>) {
    for new in more {
        match items.iter_mut().find(|item| item.name == new.name) {
            Some(item) => {
                item.summary += &new.summary;
                item.operations.extend(new.operations);
                item.traits.extend(new.traits);
            }
            None => items.push(new),
        }
    }
}

pub fn implements_scheme(file: &File) -> bool {
    file.items.iter().any(|item| {
        matches!(item, syn::Item::Impl(ItemImpl { trait_: Some((path, _)), .. }) if path.is_ident("Scheme"))
    })
}

/// The word that rustdoc starts the item's file name with, its name and its attributes.
fn definition(item: &syn::Item) -> Option<(&'static str, String, &[Attribute])> {
    let (kind, visibility, name, attributes) = match item {
        syn::Item::Const(item) => ("constant", &item.vis, &item.ident, &item.attrs),
        syn::Item::Enum(item) => ("enum", &item.vis, &item.ident, &item.attrs),
        syn::Item::Fn(item) => ("fn", &item.vis, &item.sig.ident, &item.attrs),
        syn::Item::Struct(item) => ("struct", &item.vis, &item.ident, &item.attrs),
        syn::Item::Trait(item) => ("trait", &item.vis, &item.ident, &item.attrs),
        syn::Item::Type(item) => ("type", &item.vis, &item.ident, &item.attrs),
        _ => return None,
    };
    // A private item may share its name with a public one, but a private trait must be known.
    (is_public(visibility, attributes) || kind == "trait")
        .then(|| (kind, name.to_string(), &attributes[..]))
}

fn operation(function: &Signature, attributes: &[Attribute], url: String) -> Operation {
    let parameters: Vec<_> = function.inputs.iter().map(source_line).collect();
    let signature = format!(
        "({}) {}",
        parameters.join(", "),
        source_line(&function.output)
    );
    Operation {
        name: function.ident.to_string(),
        signature: signature.trim_end().to_owned(),
        summary: doc_summary(attributes),
        url,
    }
}

fn derived(attribute: &Attribute) -> Vec<String> {
    let mut names = Vec::new();
    if attribute.path().is_ident("derive") {
        // The compiler has already accepted the list.
        let _ = attribute.parse_nested_meta(|meta| {
            names.extend(last_name(&meta.path));
            Ok(())
        });
    }
    names
}

fn source_line(syntax: &impl Spanned) -> String {
    let text = syntax.span().source_text().unwrap_or_default();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn is_public(visibility: &Visibility, attributes: &[Attribute]) -> bool {
    let hides = |attribute: &Attribute| {
        let list = attribute.meta.require_list();
        list.is_ok_and(|list| list.path.is_ident("doc") && list.tokens.to_string() == "hidden")
    };
    matches!(visibility, Visibility::Public(_)) && !attributes.iter().any(hides)
}

fn last_name(path: &Path) -> Option<String> {
    Some(path.segments.last()?.ident.to_string())
}

fn collect_names(tree: &UseTree, names: &mut HashSet<String>) {
    match tree {
        UseTree::Path(path) => collect_names(&path.tree, names),
        UseTree::Group(group) => group.items.iter().for_each(|t| collect_names(t, names)),
        UseTree::Name(name) => drop(names.insert(name.ident.to_string())),
        UseTree::Rename(_) | UseTree::Glob(_) => {}
    }
}
