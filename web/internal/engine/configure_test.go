package engine

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cfsat/cfsat/formula"
	"github.com/cfsat/cfsat/internal/testing/oracle"
)

// relay puts a request to an output, and fails on an error.
func relay[T any](t require.TestingT, s *Session, output int, question string) (answer T) {
	reply := put[relayed](t, s, `{"ask": "relay", "output": %d, "question": %s}`, output, question).Reply
	require.NotContains(t, string(reply), `"error"`)
	require.NoError(t, json.Unmarshal(reply, &answer))
	return answer
}

func TestFeaturesKeepTheirGroupsAndOtherVariablesFollow(t *testing.T) {
	s := &Session{Files: []File{
		{"car.uvl", []byte("features\n car {abstract}\n  mandatory\n   engine {cost 3, maker 'x'}\n  alternative\n   red\n   blue\n  optional\n   roof\n")},
		{"more.txt", []byte("roof -> rain")}}}
	require.Equal(t, featureTree{Roots: []int{0, 5}, Features: []feature{
		{Name: "car", Shown: true, Mandatory: true, Abstract: true, Groups: []group{{[]int{1}, nil}, {[]int{2, 3}, &[2]int{1, 1}}, {[]int{4}, nil}}},
		{Name: "engine", Shown: true, Mandatory: true, Attributes: "cost 3"},
		{Name: "red", Shown: true}, {Name: "blue", Shown: true}, {Name: "roof", Shown: true}, {Name: "rain", Shown: true},
	}}, put[featureTree](t, s, `{"ask": "features"}`))
}

func TestForcedValuesAreThoseOfAllModels(t *testing.T) {
	oracle.Check(t, 60, func(t require.TestingT, roll oracle.Dice) {
		text := roll.Formula(5, 10).String()
		f, assume := oracle.Parse(t, text), map[string]bool{}
		var assumed []formula.Lit
		for v := range formula.Var(f.Vars().Len()) {
			if value := roll(2) == 1; roll(4) == 3 {
				assume[f.Vars().Name(v)], assumed = value, append(assumed, v.Lit(value))
			}
		}
		models := oracle.Models(f, assumed...)
		want := forced{len(models) > 0, []string{}, []string{}}
		for v := range formula.Var(f.Vars().Len()) {
			switch trues := len(oracle.Models(f, append(assumed, v.Lit(true))...)); {
			case len(models) == 0:
			case trues == 0:
				want.Never = append(want.Never, f.Vars().Name(v))
			case trues == len(models):
				want.Always = append(want.Always, f.Vars().Name(v))
			}
		}
		question, err := json.Marshal(struct {
			Ask    string          `json:"ask"`
			Assume map[string]bool `json:"assume"`
		}{"forced", assume})
		require.NoError(t, err)
		require.Equal(t, want, relay[forced](t, sessionOf(text), 0, string(question)), text)
	})
}

func TestEachOutputIsReadAgainAsItself(t *testing.T) {
	for _, text := range []string{
		"INPUT(a)\nINPUT(b)\nOUTPUT(both)\nOUTPUT(neither)\nboth = AND(a, b)\nneither = NOR(a, b)\n",
		"aag 4 2 0 2 2\n2\n4\n6\n8\n6 2 4\n8 3 5\ni0 a\ni1 b\n",
		"aag 4 2 0 2 2\n2\n4\n6\n8\n6 2 4\n8 3 5\ni0 a\ni1 b\no0 same\no1 same\n",
	} {
		s := sessionOf(text)
		require.Equal(t, []string{"a", "b"}, relay[forced](t, s, 0, `{"ask": "forced"}`).Always, text)
		require.Equal(t, []string{"a", "b"}, relay[forced](t, s, 1, `{"ask": "forced"}`).Never, text)
	}
}
