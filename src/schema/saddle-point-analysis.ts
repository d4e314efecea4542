export const saddlePointAnalysisOptions = {};
export const saddlePointAnalysisResult = {};
