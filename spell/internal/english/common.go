package english

import (
	"strings"
	"sync"
)

// A Frequency is a rough class of words. Most dictionaries have no counts, and would otherwise make
// "ani" as likely as "and".
type Frequency uint8

// The classes.
const (
	Rare      Frequency = iota
	Inflected           // a form of a common word
	Common
	Basic // an article, a pronoun, a preposition or the like
)

// FrequencyOf returns the class of word.
func FrequencyOf(word string) Frequency {
	classes := frequencies()
	if class, ok := classes[word]; ok {
		return class
	}
	for _, stem := range Stems(word) {
		if classes[stem] != Rare {
			return Inflected
		}
	}
	return Rare
}

var frequencies = sync.OnceValue(func() map[string]Frequency {
	classes := make(map[string]Frequency, 2000)
	for word := range strings.FieldsSeq(commonWords) {
		classes[word] = Common
	}
	for word := range strings.FieldsSeq(basicWords) {
		classes[word] = Basic
	}
	return classes
})

// Both lists are model-labelled, not counted in a corpus.

const basicWords = `a about after all also an and any are as at be because been before being between both but by can
could did do does each for from had has have he her his how i if in into is it its just may me more most must my no not
now of on one only or other our over same she should so some such than that the their them then there these they this
those through to under us very was we were what when where which while who will with without would you your`

const commonWords = `ability able above absolute accept access accident according account achieve across act action
active activity actual actually add addition additional address adjust admit adult advance advantage advice affect
afraid afternoon again against age agent ago agree agreement ahead aim air algorithm align alive allocate allow almost
alone along already alternative although always am among amount analysis angry animal announce another answer anyone
anything anyway apart apparent appear apple application apply appreciate approach appropriate approve architecture area
aren't argue argument arm army around arrange array arrive art article artist aside ask aspect assign associate assume
attach attack attempt attend attention attribute audience author authority automatic automatically available average
avoid aware away baby back background bad bag balance ball band bank bar base basic basically basis bear beat beautiful
became become bed began begin beginning behavior behaviour behind belief believe belong below benefit best better
beyond big bill binary bird birth bit black block blood blue board boat body book border born bottom bought bound
boundary box boy brain branch bread break bridge brief bright bring broad broke broken brother brought brown budget
buffer bug build built burn bus business busy button buy byte cache calculate calendar call came camera can't cancel
candidate cannot capability capable capacity capital capture car card care career careful carry case cat catch category
caught cause cell center central centre century certain chain chair challenge chance change channel chapter character
charge cheap check chief child children choice choose chose chosen church circle circumstance citizen city claim class
clean clear click client climb clock close cloud club code coffee cold colleague collect collection college color
colour column combination combine come comfortable command comment commercial commit committed committee common
communicate communication community company compare comparison compatibility compatible competition compile complete
complex complicated component computer concept concern conclusion condition conference confidence configuration
configure confirm conflict confuse connect connection conscious consequence consider consist consistent constant
construct consume contact contain content context continue contract contribute control controlled controller convenient
convention conversation conversion convert cook cool copy core corner correct correspond cost couldn't council count
country couple course court cover crash create credit crime critical cross crowd culture cup current custom customer
cut cycle daily damage dance danger dangerous dark data database date daughter day dead deal dear death debate decide
decision declare deep default defense define definite definition degree delay delete deliver demand deny department
depend dependency dependent depth derive describe description design desire desk despite destination destroy detail
detect determine develop development device dictionary didn't die difference different difficult dinner direct
direction director directory disable disappear discover discuss discussion disease disk display distance distribute
distribution divide doctor document documentation doesn't dog domain don't done door double doubt down draw dream dress
drink drive driven drop dry due duplicate during duty dynamic ear early earn earth ease easily east easy eat economic
economy edge edit editor education effect effective efficient effort eight either election element else email embarrass
emergency employ employee empty enable encounter encourage end enemy energy engine engineer enjoy enough ensure enter
entire entry environment equal equipment equivalent error escape especially essential establish estimate evaluate even
evening event eventually ever every everybody everyone everything evidence exact examine example exceed excellent
except exception exchange excite exclude execute execution exercise exist existence exit expand expect expensive
experience experiment expert explain explanation explicit explore export express expression extend extension external
extra extract extreme eye face fact factor fail failure fair faith fall false familiar family famous far farm fashion
fast father fault favor favorite fear feature fed feed feel feet fell felt fetch few field fight figure file fill film
filter final financial find fine finger finish fire firm first fish fit five fix flag flat flight floor flow flower fly
focus fold follow food foot force foreign forest forget forgot form formal format former forward found four frame free
frequency frequent fresh friend front fruit full fully fun function functionality fund further future gain game garden
gas gate gather gave general generate generation generic get getting gift girl give given glad glass global go goal
goes gold gone good got government grab grammar grand grant great green grew ground group grow growth guarantee guard
guess guest guide gun guy hair half hall hand handle hang happen happy hard hardware hasn't hat hate haven't head
health hear heard heart heat heavy height held hello help hence here herself hidden hide hierarchy high hill him
himself history hit hold hole holiday home honest hope horse hospital host hot hotel hour house however huge human
hundred hurt husband i'm i've ice idea ideal identical identify identity ignore ill image imagine immediate impact
implement implementation implicit imply import importance important impossible improve include income incorrect
increase indeed independent index indicate individual industry influence inform information inherit initial initialize
inner input insert inside insist install instance instead institution instruction integer intelligent intend interest
interface internal international internet interpret interrupt interval interview introduce invalid invest investigate
invite invoke involve iron island isn't issue it's item itself job join journey judge jump justice keep kept kernel key
kid kill kind king kitchen knew know knowledge known label lack lady laid land language large last late latter laugh
launch law lay layer lead learn least leave led left leg legal length less lesson let let's letter level library
license lie life lift light like likely limit line link list listen literal little live load local location lock log
logic logical long look loop lose loss lost lot loud love low luck lunch machine made magic mail main maintain
maintenance major majority make man manage management manner manual many map mark market marriage marry master match
material matter maximum maybe meal mean meant measure mechanism media medical medium meet member memory men mention
menu merge message met metal method middle might mile military milk million mind mine minimum minor minute mirror miss
mission mistake mix mode model modern modification modify module moment money monitor month moon moral morning mother
motion mount mountain mouse mouth move movement movie much multiple music myself name narrow nation national native
natural nature near necessarily necessary neck need negative neighbor neither network never new news newspaper next
nice night nine nobody node noise none nor normal north nose note nothing notice notify novel number object observe
obtain obvious occasion occasional occur occurred occurrence ocean odd off offer office officer official offset often
oil old omit once open operate operation operator opinion opportunity opposite optimize option optional order ordinary
organization organize origin original otherwise ought out outer output outside overall overflow override own pack
package packet page paid pain paint pair panel paper paragraph parallel parameter parent park parse part partial
particular partner party pass passage password past patch path patient pattern pay peace people per percent perfect
perform performance perhaps period permanent permission permit person personal phase phone photo phrase physical pick
picture piece pipe place plain plan plane plant plate platform play pleasant please pleasure plenty plus pocket point
police policy political politics pool poor popular population port position positive possess possibility possible
possibly post potential pound power powerful practical practice precede precise precision predict prefer preference
preferred prefix prepare presence present preserve president press pressure pretty prevent previous price primary
principal principle print prior priority prison private privilege probably problem procedure proceed process processor
produce product production professional professor profile profit program progress project promise proof proper property
proposal propose protect protection protocol proud prove provide public publish pull purchase pure purpose pursue push
put quality quarter queen query question queue quick quiet quit quite quote race radio rain raise ran random range rank
rare rate rather raw reach react read ready real reality realize really reason reasonable recall receive recent
recognize recommend record recover red reduce refer reference referred reflect refuse regard regardless region register
regular reject relate relation relationship relative release relevant reliable relief religion religious rely remain
remember remind remote remove repair repeat replace reply report repository represent representation request require
requirement research reserve reset resolution resolve resource respect respective respond response responsibility
responsible rest restaurant restore restrict result retain retrieve return reveal reverse review rich ride right ring
rise risk river road rock role roll roof room root rough round route routine row rule run running sad safe safety said
sale salt sample sat satisfy save saw say scale scan scene schedule scheme school science scientific scope score screen
script sea search season seat second secret secretary section secure security see seek seem seen segment select
selection self sell send senior sense sensitive sent sentence separate sequence series serious serve service session
set setting settle seven several severe shadow shake shall shape share sharp sheet shell shift ship shoe shoot shop
short shot shoulder shouldn't shout show shown shut sick side sight sign signal signature significant silence silent
silver similar simple simplify simply since sing single sir sister sit site situation six size skill skin skip sky
sleep slight slip slot slow small smart smell smile smoke smooth snow social society socket soft software sold soldier
solid solution solve somebody somehow someone something sometimes somewhat somewhere son song soon sorry sort soul
sound source south space speak special specific specifically specification specify speech speed spell spend spent
spirit split spoke sport spot spread spring square stable stack staff stage stand standard star start state statement
static station statistics status stay steal step stick still stock stomach stone stood stop storage store storm story
straight strange strategy stream street strength stress stretch strict strike string strip strong structure struggle
student study stuff stupid style subject submit subsequent substitute succeed success successful sudden suffer
sufficient sugar suggest suggestion suit suitable summary summer sun supply support suppose suppress sure surface
surprise surround survey survive suspect sweet swim switch symbol syntax system table tag tail take taken talk tall
target task taste taught tax tea teach team tear technical technique technology telephone television tell temperature
template temporary ten tend term terminal terminate terrible test text thank that's theme themselves theory there's
therefore thick thin thing think third though thought thousand thread threat three threshold threw throat throughout
throw thus ticket tie tight till time tiny tip tire title today together token told tomorrow tone tongue tonight too
took tool tooth top topic total touch tough tour toward towards tower town trace track trade tradition traditional
traffic trail train transaction transfer transform transition translate transmit transport travel treat treatment tree
trial trick trigger trip trouble truck true truly trust truth try turn twelve twenty twice two type typical ugly
ultimate unable uncle underlying understand understood unexpected unfortunately union unique unit universe university
unknown unless unlike unnecessary until unusual up update upgrade upon upper usage use used useful user usual utility
valid validate valley valuable value variable variant variety various vary vast vector vehicle verify version via
victim video view village violence virtual visible vision visit visual voice volume vote wait wake walk wall want war
warm warn wash wasn't waste watch water wave way weak wealth weapon wear weather web wedding week weekend weight weird
welcome well went west wet whatever wheel whenever whereas whether white whole whom whose why wide width wife wild win
wind window wine wing winter wire wise wish within woman women won won't wonder wonderful wood word wore work world
worry worse worst worth wouldn't wrap write written wrong wrote yard year yellow yes yesterday yet yield you're young
yourself youth zero zone`
