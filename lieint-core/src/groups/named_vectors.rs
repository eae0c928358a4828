//! Vectors whose parts have names, such as a twist, so that no user has to know the order of six numbers.

/// Declares a struct of vector parts, with its coordinates and its vector-space operators.
macro_rules! named_vector {
    ($(#[$meta:meta])* $Name:ident { $($(#[$part_meta:meta])* $part:ident: $Part:ty,)+ }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        pub struct $Name<T: nalgebra::Scalar> {
            $($(#[$part_meta])* pub $part: $Part,)+
        }

        impl<T: Real> $Name<T> {
            /// The vector whose parts are all zero.
            #[inline(always)]
            pub fn zero() -> Self {
                Self::filled(T::zero())
            }
        }

        impl<T: Real> Coordinates<T> for $Name<T> {
            const LEN: usize = <($($Part,)+) as Coordinates<T, _>>::LEN;

            #[inline(always)]
            fn at(&self, index: usize) -> T {
                ($(self.$part,)+).at(index)
            }

            #[inline(always)]
            fn build(scalar: impl FnMut(usize) -> T) -> Self {
                let ($($part,)+) = Coordinates::build(scalar);
                Self { $($part,)+ }
            }

            #[inline(always)]
            fn zip(&self, other: &Self, combine: impl Fn(T, T) -> T + Copy) -> Self {
                Self { $($part: self.$part.zip(&other.$part, combine),)+ }
            }
        }

        impl<T: Real> Default for $Name<T> {
            fn default() -> Self {
                Self::zero()
            }
        }

        impl<T: Real> core::ops::Neg for $Name<T> {
            type Output = Self;

            #[inline(always)]
            fn neg(self) -> Self {
                self.negated()
            }
        }

        named_vector!(@operator $Name, Add add, AddAssign add_assign, Self, |v, other| v.plus(&other));
        named_vector!(@operator $Name, Sub sub, SubAssign sub_assign, Self, |v, other| v.minus(&other));
        named_vector!(@operator $Name, Mul mul, MulAssign mul_assign, T, |v, c| v.times(c));
        named_vector!(@operator $Name, Div div, DivAssign div_assign, T, |v, c| v.zip(&v, move |x, _| x / c));
    };
    (@operator $Name:ident, $Op:ident $op:ident, $Assign:ident $assign:ident, $Right:ty, |$v:ident, $right:ident| $result:expr) => {
        impl<T: Real> core::ops::$Op<$Right> for $Name<T> {
            type Output = Self;

            #[inline(always)]
            fn $op(self, $right: $Right) -> Self {
                let $v = self;
                $result
            }
        }

        impl<T: Real> core::ops::$Assign<$Right> for $Name<T> {
            #[inline(always)]
            fn $assign(&mut self, right: $Right) {
                *self = core::ops::$Op::$op(*self, right);
            }
        }
    };
}

/// Gives a vector of an `angular` and a `linear` part its conversions to and from one column, in either order.
macro_rules! stacked_conversions {
    ($Name:ident, $Column:ident) => {
        impl<T: Real> $Name<T> {
            /// Reads a column that has the angular part first.
            pub fn from_angular_linear(column: &nalgebra::$Column<T>) -> Self {
                Self::copy_of(column)
            }

            /// Reads a column that has the linear part first.
            pub fn from_linear_angular(column: &nalgebra::$Column<T>) -> Self {
                let (linear, angular) = Coordinates::copy_of(column);
                Self { angular, linear }
            }

            /// One column, with the angular part first.
            pub fn to_angular_linear(&self) -> nalgebra::$Column<T> {
                Coordinates::copy_of(self)
            }

            /// One column, with the linear part first.
            pub fn to_linear_angular(&self) -> nalgebra::$Column<T> {
                Coordinates::copy_of(&(self.linear, self.angular))
            }
        }
    };
}
