import { dateFunction } from "../transformers/date.js";
import { joinFunction } from "../transformers/join.js";
import { lowerFunction } from "../transformers/lower.js";
import { numberFunction } from "../transformers/number.js";
import { regexpFunction } from "../transformers/regexp.js";
import { replaceFunction } from "../transformers/replace.js";
import { slugifyFunction } from "../transformers/slugify.js";
import { splitFunction } from "../transformers/split.js";
import { substringFunction } from "../transformers/substring.js";
import { titleCaseFunction } from "../transformers/title-case.js";
import { trimFunction } from "../transformers/trim.js";
import { upperFunction } from "../transformers/upper.js";
import { absFunction } from "./abs.js";
import { addDaysFunction } from "./add-days.js";
import { addMonthsFunction } from "./add-months.js";
import { addSecondsFunction } from "./add-seconds.js";
import { avgFunction } from "./avg.js";
import { blankFunction } from "./blank.js";
import { ceilFunction } from "./ceil.js";
import { coalesceFunction } from "./coalesce.js";
import { containsFunction } from "./contains.js";
import { countFunction } from "./count.js";
import { daysFunction } from "./days.js";
import { endsWithFunction } from "./ends-with.js";
import { firstFunction } from "./first.js";
import { fixedFunction } from "./fixed.js";
import { floorFunction } from "./floor.js";
import { formatDateFunction } from "./format-date.js";
import { groupNumberFunction } from "./group-number.js";
import { idOfFunction } from "./id-of.js";
import { ifFunction } from "./if.js";
import { inputLineFunction } from "./input-line.js";
import { inputNameFunction } from "./input-name.js";
import { joinedFunction } from "./joined.js";
import { lastFunction } from "./last.js";
import { lengthFunction } from "./length.js";
import { matchesFunction } from "./matches.js";
import { maxFunction } from "./max.js";
import { minFunction } from "./min.js";
import { modFunction } from "./mod.js";
import { nthFunction } from "./nth.js";
import { padFunction } from "./pad.js";
import { padEndFunction } from "./pad-end.js";
import { previousFunction } from "./previous.js";
import { roundFunction } from "./round.js";
import { rowInGroupFunction } from "./row-in-group.js";
import { rowNumberFunction } from "./row-number.js";
import { runningSumFunction } from "./running-sum.js";
import { secondsFunction } from "./seconds.js";
import { startOfFunction } from "./start-of.js";
import { startsWithFunction } from "./starts-with.js";
import { sumFunction } from "./sum.js";
import { textFunction } from "./text.js";
import { weekdayFunction } from "./weekday.js";

/** By what they are for, as the reference page has them. */
export const FUNCTION_GROUPS = {
  Choices: [ifFunction, coalesceFunction, nthFunction, blankFunction],
  Numbers: [
    fixedFunction,
    roundFunction,
    floorFunction,
    ceilFunction,
    absFunction,
    minFunction,
    maxFunction,
    modFunction,
    numberFunction,
  ],
  Text: [
    upperFunction,
    lowerFunction,
    titleCaseFunction,
    trimFunction,
    slugifyFunction,
    substringFunction,
    splitFunction,
    replaceFunction,
    regexpFunction,
    lengthFunction,
    padFunction,
    padEndFunction,
    joinFunction,
    textFunction,
  ],
  "Tests on text": [containsFunction, startsWithFunction, endsWithFunction, matchesFunction],
  Dates: [
    dateFunction,
    formatDateFunction,
    addDaysFunction,
    addMonthsFunction,
    addSecondsFunction,
    startOfFunction,
    weekdayFunction,
    daysFunction,
    secondsFunction,
  ],
  "Over a group": [sumFunction, avgFunction, countFunction, firstFunction, lastFunction, joinedFunction],
  "From row to row": [
    rowNumberFunction,
    groupNumberFunction,
    rowInGroupFunction,
    previousFunction,
    runningSumFunction,
    idOfFunction,
  ],
  "The input": [inputNameFunction, inputLineFunction],
};

export const FUNCTIONS = Object.values(FUNCTION_GROUPS).flat();
