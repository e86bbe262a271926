package hunspell

import "slices"

// A compoundRule is a regular expression over flags. It matches a compound if the stem of each part
// has the flag of its step. Only the last part may have affixes.
type compoundRule []ruleStep

type ruleStep struct {
	flag     flag
	optional bool
	repeats  bool
}

// mayEndAt reports whether all steps from the given one on can be left out.
func (r compoundRule) mayEndAt(step int) bool {
	return !slices.ContainsFunc(r[step:], func(s ruleStep) bool { return !s.optional })
}

// A ruleState is how far the parts so far have come in one rule.
type ruleState struct {
	rule, step int
	first      *stem // of the first part; nil before it
}

// findByRules returns the stem of the first part of word, or nil if no rule matches it.
//
// It runs all rules at once, as nondeterministic automata over the parts, from left to right. That
// takes O(n²) look-ups for n characters.
func (c *check) findByRules(word string) *stem {
	if len(c.compound.rules) == 0 {
		return nil
	}
	// states[i] are the states after the parts that make up word[:i]. They are complete by the
	// time that the loop reaches i.
	states := make([][]ruleState, len(word))
	for from := range word {
		if from == 0 {
			states[0] = c.compound.ruleStarts()
		}
		if len(states[from]) == 0 {
			continue
		}
		rest := word[from:]
		if from > 0 {
			if first := c.endRule(states[from], rest); first != nil {
				return first
			}
		}
		for at := range c.compound.joints(rest) {
			for part := c.stems.find(rest[:at]); part != nil; part = c.stems.homonym(part) {
				if !part.is(needsAffix) {
					states[from+at] = c.advance(states[from+at], states[from], part)
				}
			}
		}
	}
	return nil
}

func (c *compounding) ruleStarts() []ruleState {
	starts := make([]ruleState, len(c.rules))
	for i := range starts {
		starts[i].rule = i
	}
	return starts
}

// advance adds to next the states that one more part leads to.
func (c *check) advance(next, states []ruleState, part *stem) []ruleState {
	if c.spoilsCompounds(part) {
		return next
	}
	for _, state := range states {
		if state.first == nil {
			state.first = part
		}
		rule := c.compound.rules[state.rule]
		for i := state.step; i < len(rule); i++ {
			state.step = i + 1
			if rule[i].repeats {
				state.step = i
			}
			if part.has(rule[i].flag) && !slices.Contains(next, state) {
				next = append(next, state)
			}
			if !rule[i].optional {
				break
			}
		}
	}
	return next
}

// endRule returns the stem of the first part if text, as the last, completes a rule.
func (c *check) endRule(states []ruleState, text string) *stem {
	var final []ruleState
	for part := c.stems.find(text); part != nil; part = c.stems.homonym(part) {
		if !part.is(needsAffix) && (!part.is(compoundCapital) || c.written != lowerCase) {
			final = c.advance(final, states, part)
		}
	}
	// As in Hunspell, only the first way to read the affixes counts.
	if f := c.findAffixed(text, role{place: lastPart}); f.found() {
		final = c.advance(final, states, f.stem)
	}
	for _, state := range final {
		if c.compound.rules[state.rule].mayEndAt(state.step) {
			return state.first
		}
	}
	return nil
}
