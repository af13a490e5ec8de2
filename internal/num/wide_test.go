package num_test

import (
	"math/big"
	"testing"

	"pgregory.net/rapid"

	"github.com/psolve/psolve/internal/num"
	"github.com/psolve/psolve/internal/testkit/seeded"
)

func clamped(v *big.Int) int64 {
	if v.IsInt64() {
		return max(v.Int64(), -num.Inf)
	}
	return int64(v.Sign()) * num.Inf
}

func TestWideArithmeticIsExact(t *testing.T) {
	seeded.Check(t, 5000, func(t *rapid.T) {
		v := rapid.SliceOfN(rapid.Int64Range(-num.Inf, num.Inf), 5, 5).Draw(t, "values")
		product := func(a, b int64) *big.Int { return new(big.Int).Mul(big.NewInt(a), big.NewInt(b)) }
		left, right := num.Product(v[0], v[1]).Plus(num.Widen(v[4])), num.Product(v[2], v[3])
		want := product(v[0], v[1])
		want.Add(want, big.NewInt(v[4])).Sub(want, product(v[2], v[3]))
		got := left.Minus(right)
		if got.Narrow() != clamped(want) || got.Negative() != (want.Sign() < 0) || left.Less(right) != (want.Sign() < 0) {
			t.Fatalf("got %v, want %v", got, want)
		}
		if divisor := max(num.Abs(v[4]), 1); want.Sign() >= 0 && got.Over(divisor) != clamped(want.Quo(want, big.NewInt(divisor))) {
			t.Fatalf("the quotient is %d, want %v", got.Over(divisor), want)
		}
	})
}
