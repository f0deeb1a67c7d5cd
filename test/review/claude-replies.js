export const opinion = (verdict) => JSON.stringify({ verdict, explanation: 'It looks that way.' });

export function claudeReply(text, stop_reason = 'end_turn', stop_details = null) {
  const usage = { input_tokens: 120, output_tokens: 9 };
  return [
    200,
    {
      id: 'msg_1',
      type: 'message',
      role: 'assistant',
      content: [{ type: 'text', text }],
      stop_reason,
      stop_details,
      usage,
    },
  ];
}
