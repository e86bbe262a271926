package passage

import (
	"math"

	"github.com/approx/approx/internal/match/patterntree"
	"github.com/approx/approx/internal/match/pieces"
)

// forms are those that pieces may have. Each one in use takes its own walks, so they are few.
var forms = []patterntree.Form{
	{Depth: 8}, {Depth: 6}, {Depth: 5}, {Depth: 4},
	{Depth: 6, Errors: 1}, {Depth: 5, Errors: 1}, {Depth: 4, Errors: 1},
	{Depth: 6, Errors: 2},
}

// A section has at most about so many characters. In a longer one, chance alone would fill the wider band.
const sectionLength = 1024

// sectionsOf cuts a pattern so that every match holds one section within that section's errors.
func sectionsOf(p patterntree.Pattern) (sections []pieces.Piece) {
	whole := p.Size()
	for section := range whole.Cut(min(whole.Length/sectionLength, whole.Errors) + 1) {
		// With few errors a section can be far longer. Then its start serves as well.
		section.End = min(section.End, section.Start+2*sectionLength)
		sections = append(sections, section)
	}
	return sections
}

// A plan is how to filter for one section.
type plan struct {
	form   patterntree.Form
	pieces int
	needed int     // so many of them survive in every match
	cost   float64 // nanoseconds for each byte of text, without the walks
}

// Costs in nanoseconds.
const (
	hitCost  = 20  // to count a hit
	stepCost = 4.5 // for one character and one word of the bit-parallel check
)

// checkCost predicts the time of the check for each character. Errors widen its band.
func checkCost(p patterntree.Pattern) float64 {
	words := min(1+float64(p.Errors)/40, math.Ceil(float64(len(p.Chars))/64))
	return stepCost * max(words, 1)
}

// predict returns the cost of a plan. Its constants fit passages of English prose.
func (pl plan) predict(p patterntree.Pattern, section pieces.Piece, odds float64) float64 {
	// Pieces that fill more than four fifths of their section cannot avoid what is common in it.
	fill := float64(pl.pieces*(pl.form.Length()+p.Size().Gap())) / float64(section.Len()+p.Size().Gap())
	crowding := 1 + math.Exp(22*(fill-0.82))
	hits := float64(pl.pieces) * pl.form.HitRate(odds) * crowding

	// A hit passes if its bands have the other pieces too. Each comes because the text
	// goes on as the pattern does, or else by chance.
	goesOn := math.Pow(0.72, float64(pl.form.Depth-pl.form.Errors))
	occurrences := hits / float64(1+3*pl.form.Errors) // one with errors makes several hits
	byChance := occurrences * float64(int(2)<<bandShift(section))
	passes := 2 * hits
	for others := 1; others < pl.needed; others++ {
		passes *= goesOn + byChance/float64(others)
	}
	checked := min(min(passes, hits)*float64(len(p.Chars)+2*p.Errors), 1) // the share of the text
	// With errors, most leaves that a walk reaches have their gaps in the wrong places, and are no hits.
	leaves := hits * [...]float64{1, 1.5, 5}[pl.form.Errors]
	return leaves*hitCost + checked*checkCost(p)
}

// planFor returns the cheapest plan for a section, if any is better than checking all the text.
// The walks are taken to be shared among so many patterns.
func planFor(p patterntree.Pattern, section pieces.Piece, odds float64, sharing int) (best plan, found bool) {
	least := checkCost(p)
	gap := p.Size().Gap()
	for _, form := range forms {
		fitting := (section.Len() + gap) / (form.Length() + gap)
		lost := section.Errors / (form.Errors + 1) // it takes one error more than its own to spoil a piece
		for needed := 1; lost+needed <= fitting; needed += 1 + needed/8 {
			candidate := plan{form: form, pieces: lost + needed, needed: needed}
			candidate.cost = candidate.predict(p, section, odds)
			cost := candidate.cost + form.WalkCost()/float64(sharing)
			if cost < least {
				best = candidate
				least = cost
				found = true
			}
		}
	}
	return best, found
}

// A planner plans for the patterns of one set. It remembers, since many have the same length and errors.
type planner struct {
	odds     float64
	patterns int
	known    map[pieces.Pattern][]sectionPlan
}

type sectionPlan struct {
	pieces.Piece
	plan
}

func newPlanner(patterns []patterntree.Pattern) *planner {
	return &planner{patterntree.Odds(patterns), len(patterns), map[pieces.Pattern][]sectionPlan{}}
}

// plans returns one for each section of a pattern, or nil if the pattern is better off without a filter.
func (pl *planner) plans(p patterntree.Pattern) []sectionPlan {
	key := p.Size()
	plans, known := pl.known[key]
	if known || p.Errors >= len(p.Chars) {
		return plans
	}
	for _, section := range sectionsOf(p) {
		best, found := planFor(p, section, pl.odds, pl.patterns)
		if !found {
			plans = nil
			break
		}
		plans = append(plans, sectionPlan{section, best})
	}
	pl.known[key] = plans
	return plans
}

// Costs predicts what each pattern adds to a search for all of them, its checks included.
func Costs(patterns []patterntree.Pattern) []patterntree.Cost {
	planner := newPlanner(patterns)
	costs := make([]patterntree.Cost, len(patterns))
	for i, p := range patterns {
		plans := planner.plans(p)
		if plans == nil {
			costs[i].PerByte = checkCost(p)
		}
		for _, plan := range plans {
			costs[i].Forms = append(costs[i].Forms, plan.form)
			costs[i].PerByte += plan.cost
		}
	}
	return costs
}
