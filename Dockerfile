FROM python:3.11-slim AS build
RUN python -m venv /opt/familienarchiv
COPY . /source
RUN /opt/familienarchiv/bin/pip install --no-cache-dir /source

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home --home-dir /data familienarchiv \
    && install -d -o familienarchiv -g familienarchiv -m 700 /data /backups
COPY --from=build /opt/familienarchiv /opt/familienarchiv
ENV PATH=/opt/familienarchiv/bin:$PATH FAMILIENARCHIV_DATA=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=60s \
    CMD ["python", "-c", "import urllib.request as u; u.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
CMD ["familienarchiv", "serve", "--host", "0.0.0.0"]
