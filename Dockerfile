FROM python:3.11-slim-bookworm

COPY scripts/debian-packages /tmp/
RUN apt-get update \
 && apt-get install -y --no-install-recommends $(cat /tmp/debian-packages) \
 && rm -rf /var/lib/apt/lists/*

COPY . /tmp/source
RUN pip install --no-cache-dir -r /tmp/source/requirements.txt /tmp/source \
 && rm -rf /tmp/source \
 && useradd --create-home --uid 1000 surveycalc \
 && install -d -m 700 -o surveycalc /data

USER surveycalc
ENV SURVEYCALC_DATA=/data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=30s CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz', timeout=5)"]
CMD ["surveycalc", "serve", "--host", "0.0.0.0"]
