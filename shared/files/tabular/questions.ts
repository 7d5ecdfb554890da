import * as z from 'zod';
import { type Choice, FileError, type Remark } from './table.ts';

/** A doubt that a mapping or an option settles. */
export interface Question extends Remark {
  readonly choices: readonly Choice[];
}

const choiceView = z.object({
  label: z.string(),
  mapping: z.record(z.string(), z.string().nullable()).optional(),
  options: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])).optional(),
});

const questionView = z
  .object({ code: z.string(), message: z.string(), choices: z.array(choiceView).readonly() })
  .meta({ id: 'Question' });

export const questionsView = z
  .array(questionView)
  .readonly()
  .describe("All that is in doubt. Answer each by adding a choice's `mapping` and `options` to the request.");

/** The file cannot be imported until all of these are answered. Its code and message are those of the first. */
export class OpenQuestions extends FileError {
  readonly questions: readonly Question[];

  constructor({ code, message }: Remark, questions: readonly Question[]) {
    super(code, message);
    this.questions = questions;
  }
}

export function questionsOf(error: FileError): readonly Question[] | undefined {
  const { code, message, choices } = error;
  return error instanceof OpenQuestions ? error.questions : choices && [{ code, message, choices }];
}
