//! The tuple sizes that serve as products.

/// Calls a macro for each tuple of 1 to 12 parts, the most that have `Debug`, with two type names and the index of
/// each part.
macro_rules! for_each_tuple {
    ($implement:ident) => {
        for_each_tuple! {
            $implement: [A NA 0] B NB 1 C NC 2 D ND 3 E NE 4 F NF 5 G NG 6 H NH 7 I NI 8 J NJ 9 K NK 10 L NL 11
        }
    };
    ($implement:ident: [$($parts:tt)+]) => {
        $implement!($($parts)+);
    };
    ($implement:ident: [$($parts:tt)+] $Part:ident $Other:ident $index:tt $($rest:tt)*) => {
        $implement!($($parts)+);
        for_each_tuple!($implement: [$($parts)+, $Part $Other $index] $($rest)*);
    };
}
