//! What the bundler knows of the standard library, whose source it does not read.

/// The methods of std's traits. Importing such a trait matters only if one of them is called.
const TRAITS_WITH_METHODS: &[(&str, &[&str])] = &[
    ("Add", &["add"]),
    ("AddAssign", &["add_assign"]),
    ("Sub", &["sub"]),
    ("SubAssign", &["sub_assign"]),
    ("Mul", &["mul"]),
    ("MulAssign", &["mul_assign"]),
    ("Div", &["div"]),
    ("DivAssign", &["div_assign"]),
    ("Rem", &["rem"]),
    ("RemAssign", &["rem_assign"]),
    ("Neg", &["neg"]),
    ("Not", &["not"]),
    ("Index", &["index"]),
    ("IndexMut", &["index_mut"]),
    ("Deref", &["deref"]),
    ("DerefMut", &["deref_mut"]),
    ("Debug", &["fmt"]),
    ("Display", &["fmt"]),
    ("Hash", &["hash", "hash_slice"]),
    ("BuildHasher", &["build_hasher", "hash_one"]),
    (
        "Hasher",
        &[
            "finish",
            "write",
            "write_u8",
            "write_u16",
            "write_u32",
            "write_u64",
            "write_u128",
            "write_usize",
            "write_i8",
            "write_i16",
            "write_i32",
            "write_i64",
            "write_i128",
            "write_isize",
        ],
    ),
    ("FromStr", &["from_str"]),
    ("Sum", &["sum"]),
    ("Product", &["product"]),
    ("FromIterator", &["from_iter"]),
    ("FusedIterator", &[]),
    ("RangeBounds", &["start_bound", "end_bound", "contains"]),
];

const OTHER_TRAITS: &[&str] = &[
    "Any",
    "AsMut",
    "AsRef",
    "Binary",
    "BitAnd",
    "BitAndAssign",
    "BitOr",
    "BitOrAssign",
    "BitXor",
    "BitXorAssign",
    "Borrow",
    "BorrowMut",
    "BufRead",
    "Clone",
    "Default",
    "DoubleEndedIterator",
    "Drop",
    "Eq",
    "Error",
    "ExactSizeIterator",
    "Extend",
    "Fn",
    "FnMut",
    "FnOnce",
    "From",
    "Future",
    "GlobalAlloc",
    "Into",
    "IntoFuture",
    "IntoIterator",
    "IsTerminal",
    "Iterator",
    "LowerExp",
    "LowerHex",
    "Octal",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "Pointer",
    "Read",
    "Seek",
    "Send",
    "Shl",
    "ShlAssign",
    "Shr",
    "ShrAssign",
    "Sync",
    "Termination",
    "ToOwned",
    "ToSocketAddrs",
    "ToString",
    "TryFrom",
    "TryInto",
    "UpperExp",
    "UpperHex",
    "Wake",
    "Write",
];

const PRELUDE_TYPES: &[&str] = &[
    "bool",
    "char",
    "f32",
    "f64",
    "i8",
    "i16",
    "i32",
    "i64",
    "i128",
    "isize",
    "str",
    "u8",
    "u16",
    "u32",
    "u64",
    "u128",
    "usize",
    "Box",
    "Option",
    "Result",
    "String",
    "Vec",
    "Default",
    "From",
    "Into",
    "Iterator",
    "IntoIterator",
    "Clone",
    "Ord",
    "PartialOrd",
    "PartialEq",
    "TryFrom",
];

pub fn is_trait(name: &str) -> bool {
    // The traits of `std::os` follow these patterns: `AsRawFd`, `FromRawHandle`, `OsStrExt`.
    let has_start = ["As", "FromRaw", "IntoRaw"].map(|start| name.starts_with(start));
    let has_end = ["Fd", "Handle", "Socket"].map(|end| name.ends_with(end));
    let is_platform_trait =
        name.ends_with("Ext") || has_start.contains(&true) && has_end.contains(&true);
    is_platform_trait || methods_of(name).is_some() || OTHER_TRAITS.contains(&name)
}

pub fn methods_of(name: &str) -> Option<&'static [&'static str]> {
    let mut traits = TRAITS_WITH_METHODS.iter();
    Some(traits.find(|(known, _)| *known == name)?.1)
}

/// Whether the prelude has a trait of this name that `dyn` can take.
pub fn is_prelude_object(name: &str) -> bool {
    matches!(
        name,
        "Iterator" | "DoubleEndedIterator" | "ExactSizeIterator"
    ) || matches!(
        name,
        "ToString" | "AsRef" | "AsMut" | "Send" | "Sync" | "Drop"
    )
}

pub fn is_prelude_type(name: &str) -> bool {
    PRELUDE_TYPES.contains(&name)
}

/// For a trait that no operator, macro or derive uses, the functions of std that need its impls.
pub fn only_used_through(name: &str) -> Option<&'static [&'static str]> {
    match name {
        "Sum" => Some(&["sum"]),
        "Product" => Some(&["product"]),
        "FromIterator" => Some(&["collect", "from_iter"]),
        "Extend" => Some(&["extend", "unzip", "partition", "collect", "from_iter"]),
        _ => None,
    }
}
