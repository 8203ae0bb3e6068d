//! The kinds, names and ends of `syn`'s items.

use proc_macro2::Span;
use syn::{ForeignItem, ImplItem, Item, TraitItem};

use super::NodeKind;

fn macro_last(mac: &syn::Macro, semicolon: Option<&syn::Token![;]>) -> Option<Span> {
    use syn::MacroDelimiter::{Brace, Bracket, Paren};
    let group = match &mac.delimiter {
        Paren(group) => group.span,
        Brace(group) => group.span,
        Bracket(group) => group.span,
    };
    Some(semicolon.map_or(group.close(), |semicolon| semicolon.span))
}

fn verbatim_last(tokens: &proc_macro2::TokenStream) -> Option<Span> {
    Some(tokens.clone().into_iter().last()?.span())
}

/// A span that ends where the item does.
pub fn item_last(item: &Item) -> Option<Span> {
    Some(match item {
        Item::Const(item) => item.semi_token.span,
        Item::Enum(item) => item.brace_token.span.close(),
        Item::ExternCrate(item) => item.semi_token.span,
        Item::Fn(item) => item.block.brace_token.span.close(),
        Item::ForeignMod(item) => item.brace_token.span.close(),
        Item::Impl(item) => item.brace_token.span.close(),
        Item::Macro(item) => macro_last(&item.mac, item.semi_token.as_ref())?,
        Item::Mod(syn::ItemMod {
            content: Some((brace, _)),
            ..
        }) => brace.span.close(),
        Item::Mod(item) => item.semi.as_ref()?.span,
        Item::Static(item) => item.semi_token.span,
        Item::Struct(syn::ItemStruct {
            fields: syn::Fields::Named(fields),
            ..
        }) => fields.brace_token.span.close(),
        Item::Struct(item) => item.semi_token.as_ref()?.span,
        Item::Trait(item) => item.brace_token.span.close(),
        Item::TraitAlias(item) => item.semi_token.span,
        Item::Type(item) => item.semi_token.span,
        Item::Union(item) => item.fields.brace_token.span.close(),
        Item::Use(item) => item.semi_token.span,
        Item::Verbatim(tokens) => verbatim_last(tokens)?,
        _ => return None,
    })
}

/// The kind, the name and a span that ends where the member does.
pub type Member<'i> = (NodeKind, Option<&'i syn::Ident>, Option<Span>);

const CONSTANT: NodeKind = NodeKind::Member { has_self: false };
const ASSOCIATED_TYPE: NodeKind = NodeKind::FixedMember { is_macro: false };
const MEMBER_MACRO: NodeKind = NodeKind::FixedMember { is_macro: true };

fn method(signature: &syn::Signature, last: Option<Span>) -> Member<'_> {
    (
        NodeKind::Member {
            has_self: signature.receiver().is_some(),
        },
        Some(&signature.ident),
        last,
    )
}

pub fn trait_member(member: &TraitItem) -> Member<'_> {
    match member {
        TraitItem::Const(item) => (CONSTANT, Some(&item.ident), Some(item.semi_token.span)),
        TraitItem::Fn(item) => {
            let body = item
                .default
                .as_ref()
                .map(|body| body.brace_token.span.close());
            method(
                &item.sig,
                body.or(item.semi_token.as_ref().map(|semicolon| semicolon.span)),
            )
        }
        TraitItem::Type(item) => (
            ASSOCIATED_TYPE,
            Some(&item.ident),
            Some(item.semi_token.span),
        ),
        TraitItem::Macro(item) => (
            MEMBER_MACRO,
            None,
            macro_last(&item.mac, item.semi_token.as_ref()),
        ),
        TraitItem::Verbatim(tokens) => (MEMBER_MACRO, None, verbatim_last(tokens)),
        _ => (MEMBER_MACRO, None, None),
    }
}

pub fn impl_member(member: &ImplItem) -> Member<'_> {
    match member {
        ImplItem::Const(item) => (CONSTANT, Some(&item.ident), Some(item.semi_token.span)),
        ImplItem::Fn(item) => method(&item.sig, Some(item.block.brace_token.span.close())),
        ImplItem::Type(item) => (
            ASSOCIATED_TYPE,
            Some(&item.ident),
            Some(item.semi_token.span),
        ),
        ImplItem::Macro(item) => (
            MEMBER_MACRO,
            None,
            macro_last(&item.mac, item.semi_token.as_ref()),
        ),
        ImplItem::Verbatim(tokens) => (MEMBER_MACRO, None, verbatim_last(tokens)),
        _ => (MEMBER_MACRO, None, None),
    }
}

pub fn foreign_name(item: &ForeignItem) -> Option<&syn::Ident> {
    match item {
        ForeignItem::Fn(item) => Some(&item.sig.ident),
        ForeignItem::Static(item) => Some(&item.ident),
        _ => None,
    }
}
