package algebra

import "github.com/cfsat/cfsat/formula"

// Renaming is an algebra of words that can use a set again with other letters, so that
// an engine may take one component for another of the same shape.
type Renaming[V any] interface {
	// Letter is a word of some literals, perhaps none, that differs from every other letter.
	Letter(literals []formula.Lit) V
	// Pattern is a set whose words are made of the given letters. It serves only Instance.
	Pattern(set V, letters []V) V
	// Instance is a pattern's set with these letters in place of its own, in order.
	Instance(pattern V, letters []V) V
}
