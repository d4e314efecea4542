function [x, result] = krylovd_solve(A, b, varargin)
%KRYLOVD_SOLVE Solve A*x = b on a krylovd server, from MATLAB or Octave.
%   x = krylovd_solve(A, b) stands in for A\b. It raises krylovd:notConverged
%   rather than return a wrong x.
%
%   [x, result] = krylovd_solve(A, b) returns the best x whatever happened, and
%   result.status says whether it converged.
%
%   krylovd_solve(A, b, 'tolerance', 1e-10, 'method', struct('type', 'cg')) sets
%   fields of the request. 'x0' and 'coordinates' take arrays.
%
%   The server and its key are those of the variables KRYLOVD_URL and
%   KRYLOVD_API_KEY. The program curl must be on the path.

  if mod(numel(varargin), 2) ~= 0
    error('krylovd:usage', 'Options come in pairs of a name and a value.');
  end
  folder = tempname();
  mkdir(folder);
  cleanup = onCleanup(@() remove_folder(folder));

  request = struct('inline', false);
  form = [array_part(folder, 'matrix', A), array_part(folder, 'rhs', full(b))];
  for k = 1:2:numel(varargin)
    if any(strcmp(varargin{k}, {'x0', 'coordinates'}))
      form = [form, array_part(folder, varargin{k}, full(varargin{k + 1}))];
    else
      request.(varargin{k}) = varargin{k + 1};
    end
  end
  write_text(fullfile(folder, 'request'), jsonencode(request));
  form = [form, file_part('request', fullfile(folder, 'request'))];

  job = jsondecode(fileread(call(folder, '/v1/solve', form)));
  if ~isfield(job, 'result')
    error('krylovd:notConverged', 'The job was %s before it had an answer.', job.state);
  end
  result = job.result;
  answer = load(call(folder, ['/v1/jobs/' job.id '/arrays/x?format=mat'], ''), '-mat');
  x = answer.x;
  call(folder, ['/v1/jobs/' job.id], setting('request', 'DELETE'));

  if nargout < 2
    if ~strcmp(result.status, 'converged')
      cause = '';
      if isfield(result, 'diagnosis'), cause = result.diagnosis; end
      error('krylovd:notConverged', '%s: %s', result.status, cause);
    end
    for k = 1:numel(result.warnings)
      warning('krylovd:solver', '%s', result.warnings{k});
    end
  end
end

function reply = call(folder, route, settings)
% Returns the path of the reply. Curl reads its settings from a file, so no shell sees the key.
  url = regexprep(getenv('KRYLOVD_URL'), '/+$', '');
  if isempty(url), url = 'http://127.0.0.1:8080'; end
  key = getenv('KRYLOVD_API_KEY');
  if ~isempty(key), settings = [settings, setting('header', ['Authorization: Bearer ' key])]; end
  reply = fullfile(folder, 'reply');
  config = fullfile(folder, 'config');
  write_text(config, [settings, setting('url', [url route]), setting('output', reply), ...
                      setting('write-out', '%{http_code}')]);
  [failed, output] = system(['curl -q --silent --show-error --config "' config '" 2>&1']);
  if failed
    error('krylovd:connection', 'No answer from %s: %s', url, output);
  end
  if str2double(output) >= 300
    detail = fileread(reply);
    if strncmp(detail, '{"type"', 7), detail = getfield(jsondecode(detail), 'detail'); end
    error('krylovd:refused', 'HTTP %s: %s', strtrim(output), detail);
  end
end

function text = array_part(folder, name, value)
  file = fullfile(folder, [name '.mat']);
  contents.(name) = double(value);
  save(file, '-v6', '-struct', 'contents');
  text = file_part(name, file);
end

function text = file_part(name, file)
  text = setting('form', [name '=@"' strrep(file, '\', '/') '"']);
end

function text = setting(name, value)
  text = sprintf('%s = "%s"\n', name, strrep(strrep(value, '\', '\\'), '"', '\"'));
end

function write_text(file, text)
  id = fopen(file, 'w', 'n', 'UTF-8');
  fprintf(id, '%s', text);
  fclose(id);
end

function remove_folder(folder)
  delete(fullfile(folder, '*'));
  rmdir(folder);
end
